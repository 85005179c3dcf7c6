/* What the options ask to aim at: a curve for `curve make` and `curve plot`, and an aim for the
 * meter. */
#ifndef DILA_COMMAND_TARGET_CURVE_H
#define DILA_COMMAND_TARGET_CURVE_H

#include "color/survey.h"
#include "command/verb.h"

bool target_is_given(const struct call *call);
/* With no option at all, it is the straight line. `level` gets the input level that it is for. */
bool target_curve(struct call *call, struct curve *curve, enum input_level *level);
/* Changes in `aim` what the options give. */
bool target_aim(const char *const *options, struct aim *aim, struct error *error);

#endif
