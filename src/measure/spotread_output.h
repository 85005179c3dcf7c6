/* Reads what spotread prints. Does no I/O. */
#ifndef DILA_MEASURE_SPOTREAD_OUTPUT_H
#define DILA_MEASURE_SPOTREAD_OUTPUT_H

#include "base/text.h"
#include "color/matrix.h"

enum spotread_prompt {
    PROMPT_NONE, /* it is at work */
    PROMPT_READY,
    PROMPT_RETRY,
    PROMPT_FOR_PERSON, /* as to calibrate the instrument */
};

struct spotread_output {
    enum spotread_prompt prompt;
    bool has_usage; /* its help text, whose lines say nothing of what went wrong */
    bool has_light;
    struct triple light;
    struct phrase trouble; /* empty if it tells of none */
    bool needs_person;     /* to put the meter right, as `trouble` says */
};

/* `text` is all that it has printed since the last key. */
struct spotread_output spotread_output_of(const char *text);

#endif
