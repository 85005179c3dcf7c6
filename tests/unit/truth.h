/* What the simulator really holds, looked at directly and not over the wire. */
#ifndef DILA_TESTS_UNIT_TRUTH_H
#define DILA_TESTS_UNIT_TRUTH_H

#include "rig.h"

/* The owner calls truth_free. */
struct truth {
    struct cell *cells;
    size_t count;
};

struct truth truth_of(const struct sim *sim);
void truth_load(struct sim *sim, const struct truth *truth);
void truth_free(struct truth *truth);

/* Gives each number, in the mode in use and in the one for HDR, a value unlike its neighbours'.
 * Both modes get a custom gamma bank of their own. Installation modes 1 and 2 differ too. */
void truth_fill(struct sim *sim, unsigned seed);

/* What `truth` has for the same copy of the same setting as `cell`. */
struct bytes truth_at(const struct truth *truth, const struct sim *sim, const struct cell *cell);
/* The first cell of the simulator that is not as in `truth`, or NULL. What the signal changes by
 * itself is passed over. */
const struct cell *truth_differs(const struct truth *truth, const struct sim *sim,
                                 const struct cell *after);

/* Whether `place`, as dila prints it, leads to the cell's own copy. */
bool truth_is_at(const struct sim *sim, const struct cell *cell, const char *place);

/* Fails the test unless the snapshot file is whole, and each value is what `truth` has there. */
void assert_snapshot_is(const char *path, const struct truth *truth, const struct sim *sim);

/* A rig whose simulator has been through truth_fill. */
struct rig *filled(const char *model, enum wiring wiring, const char *faults);
/* Fails the test unless the simulator holds `truth`, which it frees. */
void assert_holds(const struct rig *rig, struct truth *truth);
/* `line` takes a snapshot into the file "s". */
void assert_snapshot_is_right(struct rig *rig, const char *line);
/* What the simulator has in use. */
struct phrase held(struct rig *rig, const char *name);

#endif
