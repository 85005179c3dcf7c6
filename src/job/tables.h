/* The three gamma tables of the bank in use. */
#ifndef DILA_JOB_TABLES_H
#define DILA_JOB_TABLES_H

#include "format/user/curve_file.h"
#include "job/access.h"
#include "projector/read.h"

#define UNCONFIRMED_TABLES \
    "the layout of this model's gamma tables is unverified, so a new curve may spoil the picture"

struct tables {
    struct item colors[COLORS];
    struct curve
        curve; /* as read; entries may be above GAMMA_TOP where the layout is unconfirmed */
};

/* Refused, saying how to get there, unless a custom bank is in use. `how` is HOW_FORCE or 0. */
enum place_result tables_read(struct job *job, unsigned how, struct tables *tables);
/* Leaves `level` alone unless it is told. The level "auto" puts black and white where standard
 * does. */
enum read_result tables_input_level(struct job *job, enum input_level *level);
/* Writes tentatively, and only the colours that differ, since each write wears the EEPROM. */
enum place_result tables_write(struct job *job, const struct tables *tables,
                               const struct curve *curve);

#endif
