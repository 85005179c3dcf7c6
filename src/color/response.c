#include "color/response.h"

#include "base/base.h"

#include <math.h>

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
        return exp(response->drive[0] +
                   (x - response->light[0]) *
                       (response->count < 2 ? 1 / STRAIGHT_GAMMA : secant(response, 0)));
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

double response_light(const struct response *response, double drive)
{
    /* No display is steeper, and a faulty reading could overflow beyond the last sample. */
    const double steepest = 10, x = log(drive);
    if (response->count < 2)
        return pow(drive, STRAIGHT_GAMMA);
    size_t i = 0;
    while (i + 2 < response->count && x > response->drive[i + 1])
        i++;
    return exp(response->light[i] +
               (x - response->drive[i]) * fmin(1 / secant(response, i), steepest));
}
