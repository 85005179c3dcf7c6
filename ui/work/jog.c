#include "ui/work/jog.h"

/* Keyboards repeat every 20 to 100 ms, and fingers are slower. Keys closer together than that
 * were held up on the way and came in one packet, which says nothing. */
#define REPEAT_LEAST MS(5)
#define REPEAT_MOST MS(115)
#define RELEASE MS(150)

enum { REPEATS_FOR_A_HOLD = 2 };

enum jog_result jog_press(struct jog *jog, struct queue *queue, const struct direction *direction,
                          struct error *error)
{
    const struct projector *projector = queue->context->projector;
    usec now = loop_now(projector->loop), gap = now - jog->last;
    const struct order *hold = queue_hold(queue);
    if (direction != jog->direction || gap > (hold ? RELEASE : REPEAT_MOST))
        jog->repeats = 0;
    else if (gap >= REPEAT_LEAST)
        jog->repeats++;
    jog->direction = direction;
    jog->last = now;
    if (jog->repeats < REPEATS_FOR_A_HOLD || (hold && hold->direction != direction) ||
        session_is_lost(projector->session)) {
        queue_end_hold(queue);
        return JOG_TAPPED;
    }
    queue->hold.until = now + RELEASE;
    struct phrase line = phrase_of("lens %s", direction->name);
    return hold || queue_add(queue, &(struct order){ORDER_HOLD, line.text, .direction = direction},
                             error)
               ? JOG_HELD
               : JOG_REFUSED;
}
