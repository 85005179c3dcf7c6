/* Keeps the score of a script or a self-test, and reports it. */
#ifndef DILA_COMMAND_TALLY_H
#define DILA_COMMAND_TALLY_H

#include "command/verb.h"
#include "format/own/test_results.h"

struct tally {
    struct report report;
    bool tap, keep_going;
    const char *junit;
    enum status first_failure;
};

/* Takes the options from `call`, and makes this the context's tally until tally_end. */
void tally_begin(struct tally *tally, const struct call *call, bool tap);
void tally_add(struct context *context, const struct outcome *outcome);
/* Whether the run goes on after this failure. If so, the failure is told. */
bool tally_forgives(struct context *context, const struct error *error);
/* `ok` is whether the run came to its end. False if it did not, or if anything failed. */
bool tally_end(struct call *call, const char *suite, bool ok);

#endif
