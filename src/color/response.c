#include "color/response.h"

#include "base/base.h"
#include "color/matrix.h"

#include <math.h>
#include <string.h>

void response_add(struct response *response, double drive, double light)
{
    size_t count = response->count;
    if (!(light > 0 && drive > 0) || count == RAMP_MAX ||
        (count &&
         (log(light) <= response->light[count - 1] || log(drive) <= response->drive[count - 1])))
        return;
    response->light[count] = log(light);
    response->drive[response->count++] = log(drive);
}

/* What the samples around one say of it, and how much of that is its own word. */
struct estimate {
    double light, own_share;
};

/* By a parabola, fitted with weights that fall off over `width`. */
static struct estimate estimate_at(const struct response *response, size_t at, double width)
{
    struct matrix normal = {0}, inverse;
    struct triple sums = {0};
    for (size_t i = 0; i < response->count; i++) {
        double x = (response->drive[i] - response->drive[at]) / width, weight = exp(-x * x / 2);
        const double powers[] = {1, x, x * x};
        for (size_t row = 0; row < 3; row++) {
            sums.of[row] += weight * powers[row] * (response->light[i] - response->light[at]);
            for (size_t column = 0; column < 3; column++)
                normal.of[row][column] += weight * powers[row] * powers[column];
        }
    }
    if (!matrix_invert(&normal, &inverse))
        return (struct estimate){response->light[at], 1};
    return (struct estimate){response->light[at] + matrix_apply(&inverse, sums).of[0],
                             inverse.of[0][0]};
}

/* Generalised cross-validation: it is least where the estimates would best foretell new readings.
 * Dark samples count for little, as they do to the eye. */
static double misfit(const struct response *response, double width)
{
    double squares = 0, freedom = 0, weights = 0;
    for (size_t i = 0; i < response->count; i++) {
        struct estimate estimate = estimate_at(response, i, width);
        double weight = exp(response->drive[i]);
        squares += weight * pow(estimate.light - response->light[i], 2);
        freedom += weight * (1 - estimate.own_share);
        weights += weight;
    }
    return freedom > weights / 10 ? squares / (freedom * freedom) : INFINITY;
}

void response_smooth(struct response *response)
{
    static const double widths[] = {0.08, 0.11, 0.15, 0.2, 0.27, 0.36};
    double best = 0, least = INFINITY;
    for (size_t i = 0; response->count >= 10 && i < COUNT_OF(widths); i++) {
        double score = misfit(response, widths[i]);
        if (score < least) {
            least = score;
            best = widths[i];
        }
    }
    if (best == 0)
        return;
    struct response smooth = {0};
    for (size_t i = 0; i < response->count; i++)
        response_add(&smooth, exp(response->drive[i]), exp(estimate_at(response, i, best).light));
    *response = smooth;
}

static double secant(const struct response *response, size_t i)
{
    return (response->drive[i + 1] - response->drive[i]) /
           (response->light[i + 1] - response->light[i]);
}

/* The slope of the parabola through a point and its neighbours, held to where a cubic stays
 * monotone. */
static double slope(const struct response *response, size_t i)
{
    if (response->count == 2)
        return secant(response, 0);
    size_t middle = LESSER(GREATER(i, 1), response->count - 2);
    const double *x = response->light;
    double before = secant(response, middle - 1), after = secant(response, middle);
    double bend = (after - before) / (x[middle + 1] - x[middle - 1]);
    double estimate = before + bend * (2 * x[i] - x[middle - 1] - x[middle]);
    return fmax(0, fmin(estimate, 3 * fmin(before, after)));
}

double response_drive(const struct response *response, double light)
{
    if (light <= 0)
        return 0;
    double x = log(light);
    if (response->count < 2 || x <= response->light[0])
        return exp(response->drive[0] + (x - response->light[0]) *
                                            (response->count < 2 ? 1 / 2.2 : secant(response, 0)));
    size_t i = 0;
    while (i + 2 < response->count && x > response->light[i + 1])
        i++;
    double width = response->light[i + 1] - response->light[i],
           t = within_unit((x - response->light[i]) / width);
    double straight = secant(response, i);
    double bulge =
        t * (1 - t) *
        ((1 - t) * (slope(response, i) - straight) - t * (slope(response, i + 1) - straight));
    return exp(response->drive[i] + width * (t * straight + bulge));
}
