#include "ui/jog.h"

#include "ui/dispatch.h"

/* Keyboards repeat every 20 to 100 ms, and fingers are slower. Keys closer together than that
 * were held up on the way and came in one packet, which says nothing. */
#define REPEAT_LEAST MS(5)
#define REPEAT_MOST MS(115)
#define RELEASE MS(150)

enum { REPEATS_FOR_A_HOLD = 2, COARSE_STEPS = 5 };

bool jog_press(struct ui *ui, const struct direction *direction, struct error *error)
{
    struct jog *jog = &ui->jog;
    usec now = loop_now(ui->loop), gap = now - jog->last;
    const struct order *hold = queue_hold(&ui->queue);
    if (direction != jog->direction || gap > (hold ? RELEASE : REPEAT_MOST))
        jog->repeats = 0;
    else if (gap >= REPEAT_LEAST)
        jog->repeats++;
    jog->direction = direction;
    jog->last = now;

    if (jog->repeats < REPEATS_FOR_A_HOLD || (hold && hold->direction != direction) ||
        session_is_lost(ui->connection.session)) {
        queue_end_hold(&ui->queue);
        dispatchf(ui, ui->coarse ? "lens step %s %d" : "lens step %s", direction->name,
                  COARSE_STEPS);
        return true;
    }
    ui->queue.hold.until = now + RELEASE;
    struct phrase line = phrase_of("lens %s", direction->name);
    return hold || queue_add(&ui->queue,
                             &(struct order){ORDER_HOLD, line.text, .direction = direction}, error);
}
