#include "job/guard.h"

#include "projector/unit.h"

#include <stdlib.h>
#include <string.h>

struct moment guard_moment(const struct projector *projector)
{
    return (struct moment){projector->takeovers, projector->changes};
}

static enum proof prove_step(struct projector *projector, const struct selection *step,
                             struct moment since, struct error *error)
{
    struct value value;
    struct error trouble;
    if (*step->text && setting_has(step->setting, TRAIT_INSTALLATION) &&
        !projector_tells(projector, step->setting))
        return PROOF_HOLDS; /* the job has selected it, and nothing can prove it */
    enum read_result result = projector_read(projector, step->setting,
                                             *step->text ? HOW_SURELY : HOW_ONCE, &value, &trouble);
    if (result == READ_LOST) {
        *error = trouble;
        return PROOF_LOST;
    }
    char *now = result == READ_VALUE ? spelling_of(&value, &projector->identity) : duplicate("");
    bool same = strcmp(now, step->text) == 0,
         holds = same && projector_reading(projector, step->setting)->changed_at <= since.changes;
    if (!holds)
        error_set(error, STATUS_UNEXPECTED, "%s changed from %s %s%s",
                  setting_stored_name(step->setting), *step->text ? step->text : "silence",
                  same ? "and back" : "to ",
                  same   ? ""
                  : *now ? now
                         : "silence");
    free(now);
    return holds ? PROOF_HOLDS : PROOF_MOVED;
}

enum proof guard_prove(struct projector *projector, const struct place *place, struct moment since,
                       struct error *error)
{
    enum proof proof = PROOF_HOLDS;
    /* It goes on past a bank that has moved, since the mode above may be the cause. */
    for (size_t i = place->depth; proof != PROOF_LOST && i--;) {
        const enum proof step = proof == PROOF_HOLDS || !i
                                    ? prove_step(projector, &place->steps[i], since, error)
                                    : proof;
        proof = GREATER(proof, step);
    }
    if (proof == PROOF_LOST || !unit_check_again(projector, error))
        return PROOF_LOST;
    if (projector->takeovers == since.takeovers)
        return proof;
    error_set(error, STATUS_UNEXPECTED,
              "another projector now answers there (%s), and is left alone",
              unit_key(projector).text);
    return PROOF_LOST;
}
