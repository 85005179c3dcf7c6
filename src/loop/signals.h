/* Hands signals to the loop, so that they are dealt with between tasks and not inside one. */
#ifndef DILA_LOOP_SIGNALS_H
#define DILA_LOOP_SIGNALS_H

#include "loop/loop.h"

/* Signals that would end the program cancel the task that called signals_start. */
void signals_start(struct loop *loop);
void signals_stop(void);
/* The last signal that asked for the end, or 0; signals_forget clears it. */
int signals_ending(void);
void signals_forget(void);

/* While on, a hang-up or a broken pipe ends nothing. It takes effect when this is switched off. */
void signals_postpone_hang_up(bool on);
/* Whether one has come, and waits for that. */
bool signals_hang_up_is_postponed(void);
/* For whoever finds that the terminal is gone, perhaps before the signal says so. */
void signals_hang_up(void);

/* Called in the signal task around Ctrl-Z, and with SIGWINCH. */
enum signal_event { SIGNAL_SUSPENDING, SIGNAL_RESUMED, SIGNAL_RESIZED };

struct signal_listener {
    void (*notify)(void *owner, enum signal_event event);
    void *owner;
    struct signal_listener *next;
};

/* The listener is borrowed until signals_unlisten. */
void signals_listen(struct signal_listener *listener);
void signals_unlisten(struct signal_listener *listener);

#endif
