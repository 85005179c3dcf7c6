/* Three numbers of the projector that act on one patch, such as the gains. The closed loop learns
 * what they do by moving them. Only the files of this folder use it. */
#ifndef DILA_CALIBRATION_CONTROLS_H
#define DILA_CALIBRATION_CONTROLS_H

#include "calibration/access.h"
#include "calibration/meter_job.h"

struct positions {
    int of[3];
};

struct controls {
    struct item items[3];
    struct positions now;
    int low, high;
};

/* Reads them with their place. Fails if the model does not tell them. */
bool controls_read(struct job *job, const struct phrase names[3], unsigned how,
                   struct controls *controls);
/* Writes tentatively those that differ. */
bool controls_move(struct job *job, struct controls *controls, struct positions to);
/* Moves them, and reads the patch. Fails if it is nearly dark beside `white`. */
bool controls_try(struct meter_job *meter_job, struct controls *controls, struct positions to,
                  struct triple patch, struct triple white, struct triple *light);

enum { WHITE_READINGS = 8, READINGS_FOR_A_HUE = 9 };

/* Brings white to the aim with the gains, as bright as it can be. `survey` is an earlier one. Gives
 * the light of each colour's panel, at any scale. */
bool white_balance(struct meter_job *meter_job, struct controls *gains, const struct survey *survey,
                   struct matrix *primaries);

/* Reads color-management, and fails unless it is on or can be switched on. */
bool gamut_check(struct job *job, unsigned how, struct item *toggle);
/* Switches colour management on, and brings each of the six colours as near as it will go. */
bool gamut_adjust(struct meter_job *meter_job, unsigned how, const struct item *toggle,
                  const struct yardstick *yardstick);

#endif
