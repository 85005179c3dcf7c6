/* The curve that the options of `curve make` and `curve plot` ask for. */
#ifndef DILA_COMMAND_TARGET_CURVE_H
#define DILA_COMMAND_TARGET_CURVE_H

#include "command/verb.h"
#include "format/curve.h"

bool target_is_given(const struct call *call);
/* With no option at all, it is the straight line. */
bool target_curve(struct call *call, struct curve *curve);

#endif
