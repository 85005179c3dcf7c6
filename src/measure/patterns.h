/* Anything that puts a patch on the screen. */
#ifndef DILA_MEASURE_PATTERNS_H
#define DILA_MEASURE_PATTERNS_H

#include "color/survey.h"
#include "measure/device.h"

enum sending { SENDING_ALREADY, SENDING_SWITCHED, SENDING_FAILED };

/* The first member of each kind's own struct. */
struct patterns {
    /* Returns when the patch is up, as far as it can tell. Rounds `patch` to what was really shown.
     */
    bool (*show)(struct patterns *patterns, struct triple *patch, struct error *error);
    /* Leaves the screen dark if it can, and frees it. */
    void (*close)(struct patterns *patterns);
    /* Whether the patch has been up ever since it was shown. NULL where there is no telling. */
    bool (*stayed_up)(struct patterns *patterns);
    /* Sends the kind of signal that the aim needs; with NULL, what it sent before. NULL for a
     * source that cannot be told. */
    enum sending (*send_signal)(struct patterns *patterns, const struct aim *aim,
                                struct error *error);
};

struct codes {
    int of[COLORS], black;
};

/* The patch's code values at that many bits. Rounds `patch` to them. */
struct codes patterns_codes(const struct device_setup *setup, int bits, struct triple *patch);

struct patterns_kind {
    struct device_kind device;
    struct patterns *(*open)(const struct device_setup *setup, struct error *error);
    bool by_hand, sends_any_signal;
};

/* What --patterns takes, or NULL. It starts nothing. */
const struct patterns_kind *patterns_parse(const char *text, struct device_setup *setup,
                                           struct error *error);

#endif
