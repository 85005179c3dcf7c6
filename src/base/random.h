/* Seeded random numbers, the same on every machine. Not for secrets. */
#ifndef DILA_BASE_RANDOM_H
#define DILA_BASE_RANDOM_H

#include "base/base.h"

struct random {
    uint64_t state; /* never 0 once seeded */
};

struct random random_seeded(uint64_t seed);
/* From 0 up to, but not including, 1. */
double random_unit(struct random *random);
double random_between(struct random *random, double low, double high);
/* With mean 0 and deviation 1. */
double random_normal(struct random *random);

#endif
