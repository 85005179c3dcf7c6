/* dila and a simulator on one loop with a virtual clock, so that minutes of waiting take no time.
 */
#ifndef DILA_TESTS_UNIT_RIG_H
#define DILA_TESTS_UNIT_RIG_H

#include "command/runner.h"
#include "share/server.h"
#include "sim/sim.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#undef fail /* cmocka has its own */
#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))
#define assert_has(text, part)                                      \
    do {                                                            \
        const char *whole_ = (text);                                \
        if (!strstr(whole_, part))                                  \
            fail_msg("\"%s\" is not in \"%.2000s\"", part, whole_); \
    } while (0)
/* Runs a line, and checks its exit status. */
#define assert_run(rig, line, wanted)                                                      \
    do {                                                                                   \
        enum status got_ = rig_run(rig, line);                                             \
        if (got_ != (wanted))                                                              \
            fail_msg("\"%s\" gave %d, not %d: %s", line, got_, wanted, (rig)->error.text); \
    } while (0)
#define assert_ok(rig, line) assert_run(rig, line, STATUS_OK)
#define assert_prints(rig, line, text)                       \
    do {                                                     \
        assert_ok(rig, line);                                \
        assert_string_equal(text_string(&(rig)->out), text); \
    } while (0)

enum wiring { BY_LAN, BY_WIRE };

struct rig {
    struct loop *loop;
    struct sim sim;
    enum wiring wiring;
    struct session *session;
    struct projector projector;
    struct context context;
    /* Of the last line that was run. `wire` has a line of hex for each frame that the simulator
     * got. */
    struct text out, notices, wire, news;
    struct error error;
    struct bytes last_operation; /* that was put on the wire, though the simulator may be busy */
    usec took, motor_ran;
    usec last_heard;
    bool motor_was_running;
    usec interrupt_after;
};

/* A second dila, whose frames pass through the rig's link. It runs one line beside the rig's. */
struct guest {
    struct rig *rig;
    struct server server;
    struct session *session;
    struct projector projector;
    struct context context;
    const char *line;
    struct task *task;
    struct text notices;
    struct error error;
    bool ended, ok;
};

#define EACH_LINK for (enum wiring wiring = BY_LAN; wiring <= BY_WIRE; wiring++)

/* `faults` is what --fault takes. Answers take 20 ms. */
struct rig *rig_new(const char *model, enum wiring wiring, const char *faults);
void rig_free(struct rig *rig);
/* Replaces the faults. Frames count from 1 again. */
void rig_faults(struct rig *rig, const char *faults);
/* As a new run of dila on the same projector. `timeout` is --timeout, or 0. */
void rig_restart(struct rig *rig, usec timeout);
enum status rig_run(struct rig *rig, const char *line);
/* The next line gets Ctrl-C after that long. */
void rig_interrupt(struct rig *rig, usec after);
/* `line` starts once the rig has sent an operation. The caller calls guest_free. */
struct guest *guest_new(struct rig *rig, const char *line);
void guest_free(struct guest *guest);

/* How many frames of the last line start with `hex`. */
size_t rig_sent(const struct rig *rig, const char *hex);
/* Operations other than null. */
size_t rig_operations(const struct rig *rig);

/* A group's set-up and tear-down: an empty working folder, which is also the state folder. */
int scratch_enter(void **state);
int scratch_leave(void **state);
void scratch_remove(const char *path);
void scratch_forget_backups(void);
void put_file(const char *path, const char *text);
/* The caller frees. */
char *get_file(const char *path);
/* Copies a file of tests/samples into the working folder. */
void put_sample(const char *name);
struct bytes hex_bytes(const char *hex);

#endif
