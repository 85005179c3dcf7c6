/* A few numbers of the projector that are set together, such as the gains. */
#ifndef DILA_CALIBRATE_CONTROLS_H
#define DILA_CALIBRATE_CONTROLS_H

#include "job/access.h"

enum { CONTROLS_MAX = 12 };

struct positions {
    int of[CONTROLS_MAX];
};

/* Starts zeroed. */
struct controls {
    size_t count;
    struct item items[CONTROLS_MAX];
    struct positions found, now, low, high;
};

/* Reads one more with its place. PLACE_REFUSED, and it is left out, if the model does not tell it.
 */
enum place_result controls_add(struct job *job, const char *name, struct controls *controls);
/* The same for FAMILY-red, -green and -blue: all of them, or none. */
enum place_result controls_add_colors(struct job *job, const char *family,
                                      struct controls *controls);
/* Writes tentatively those that differ. */
enum place_result controls_move(struct job *job, struct controls *controls, struct positions to);

#endif
