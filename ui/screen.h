/* The full-screen remote. */
#ifndef DILA_UI_SCREEN_H
#define DILA_UI_SCREEN_H

#include "format/user/config.h"
#include "loop/loop.h"

/* Runs until a person quits, the terminal goes away or the calling task is cancelled. */
bool screen_run(struct loop *loop, const char *const *options, const struct config *config,
                struct error *error);

#endif
