/* The set-up check. A loop that is closed around the wrong signal converges just as well, so its
 * own readings cannot vouch for it. These are the findings that asking the projector gives; ends.c
 * and steps.c add those of the meter. */
#ifndef DILA_CALIBRATE_SETUP_H
#define DILA_CALIBRATE_SETUP_H

#include "color/survey.h"
#include "projector/projector.h"

/* What the check goes by. */
#define SETUP_SETTINGS                                                                     \
    "picture-mode color-profile color-temp gamma gamma-value hdr colorimetry input-level " \
    "dynamic-control auto-aperture mpc-analysis contrast brightness color tint"

enum finding_kind {
    FINDING_FINE,
    FINDING_DOUBT, /* it cannot be told, or may matter */
    FINDING_HELD,  /* calibrate changes it, and puts it back afterwards */
    FINDING_SET,   /* calibrate changes it, as part of the result */
    FINDING_STOP,
};

struct finding {
    enum finding_kind kind;
    struct phrase text;
    const struct setting *setting; /* that it is about; may be NULL */
    char value[16];                /* that this is given */
};

/* Starts zeroed. */
struct findings {
    struct finding of[24];
    size_t count;
};

struct setup {
    const struct projector *projector; /* only its confirmed readings count */
    struct aim aim;
    const char *bank; /* of --bank, or NULL */
    bool force;
    bool only_measures;
    bool signal_will_follow; /* the pattern source has yet to be told what to send */
};

void setup_check(const struct setup *setup, struct findings *findings);
/* Whether calibrate would try the gamma tables. */
bool setup_uses_tables(const struct setup *setup);
/* Whether the projector says that the signal is of another kind than the aim's. */
bool setup_signal_is_wrong(const struct setup *setup);

struct finding *findings_add(struct findings *findings, enum finding_kind kind, const char *format,
                             ...) PRINTF_LIKE(3, 4);
/* The first of that kind about the setting of that name, or NULL. */
const struct finding *findings_find(const struct findings *findings, enum finding_kind kind,
                                    const char *name);
/* "ok", "note", "hold", "set" or "stop". */
const char *finding_word(enum finding_kind kind);

#endif
