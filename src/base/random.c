#include "base/random.h"

#include <math.h>

struct random random_seeded(uint64_t seed)
{
    return (struct random){seed * 2 + 1};
}

/* Steele, Lea and Flood's SplitMix64. */
double random_unit(struct random *random)
{
    uint64_t bits = random->state += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return (double)((bits ^ bits >> 31) >> 11) / (double)(UINT64_C(1) << 53);
}

double random_between(struct random *random, double low, double high)
{
    return low + (high - low) * random_unit(random);
}

double random_normal(struct random *random)
{
    double radius = sqrt(-2 * log(1 - random_unit(random)));
    return radius * cos(2 * acos(-1) * random_unit(random));
}
