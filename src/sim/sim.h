/* A simulated projector. It runs as tasks on a loop, in dila-sim and inside dila --demo. */
#ifndef DILA_SIM_SIM_H
#define DILA_SIM_SIM_H

#include "base/random.h"
#include "catalog/key.h"
#include "catalog/value.h"
#include "loop/loop.h"
#include "sim/faults.h"

#define SIM_ASSUMPTION "this simulated model answers like the %s series, which is an assumption"

enum power { POWER_STANDBY, POWER_ON, POWER_COOLING, POWER_WARMING };

enum sim_signal { SIM_SIGNAL_SDR, SIM_SIGNAL_PQ, SIM_SIGNAL_HLG };

struct weather {
    struct random random;
    usec deaf_until, deaf_picture_until, no_signal_until, next_spell, mode_changed_at;
    size_t calm_frames, mode_changes, installation_changes;
    enum sim_signal signal;
    struct value sdr_mode; /* to go back to */
};

/* One copy of a setting that has been written. */
struct cell {
    const struct setting *row;
    struct store {
        char key[32]; /* the data of the selectors that it lives under */
    } store;
    struct bytes data;
};

struct sim {
    struct loop *loop;
    struct identity identity; /* its code is what the model enquiry tells */

    /* To be set after sim_init, at any time. */
    usec latency, warm_up, cool_down, lens_time;
    enum { ANSWERS_LIKELY, ANSWERS_DOCUMENTED, ANSWERS_UNVERIFIED } answers;
    int table_top;         /* the entry of a gamma table that is full drive */
    const char *password;  /* borrowed; may be NULL */
    struct replay *replay; /* borrowed; may be NULL */
    struct faults faults;
    struct weather weather;
    /* Hears of every frame, with why it was ignored if it was; `frame` is NULL for other news. */
    void (*log)(void *owner, const struct bytes *frame, const char *news);
    void *owner;

    enum power power;
    usec power_settles; /* when warming or cooling ends */
    usec off_key_until; /* the power-off key wants a second press */
    const struct setting *motor;
    usec motor_started;
    unsigned saved_memories; /* a bit for each */
    struct cell *cells;
    size_t cell_count;

    struct task *server;
    int fd;         /* of the connection being served, or -1 */
    int ignored_fd; /* of a second connection that gets no greeting, or -1 */
    bool greets;
    size_t frames, connections, power_sendings;
    usec held_until, refusing_until, unplugged_until;
    struct bytes last_answer;
};

/* It starts switched on, with a signal. */
void sim_init(struct sim *sim, struct loop *loop, const struct identity *identity);
/* The series that it is assumed to answer like, where its own has no known specification; or NULL.
 */
const char *sim_assumed_series(const struct sim *sim);
void sim_release(struct sim *sim);

/* Takes over a non-blocking descriptor: a LAN connection if `greets`, else a serial line. */
void sim_attach(struct sim *sim, int fd, bool greets);
/* A target's `dial`: attaches one end of a socket pair, and gives the other. */
int sim_dial(void *argument);

/* The value in use, under the present picture mode and banks. */
struct value sim_get(struct sim *sim, const struct setting *setting);
void sim_put(struct sim *sim, const struct value *value);
/* Puts the first of some space-separated values that the model has. */
void sim_put_first(struct sim *sim, const char *name, const char *candidates);
void sim_log(struct sim *sim, const struct bytes *frame, const char *news);

#endif
