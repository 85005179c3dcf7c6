#include "color/reach.h"

#include <math.h>

/* A triangle, cut by three lines, has at most six corners. */
struct polygon {
    struct chromaticity corners[2 * COLORS];
    size_t count;
};

static struct polygon triangle_of(const struct gamut *gamut)
{
    struct polygon triangle = {.count = COLORS};
    for (size_t i = 0; i < COLORS; i++) {
        const struct chromaticity at = gamut->primaries[i];
        const double scale = 12 * at.y - 2 * at.x + 3;
        triangle.corners[i] = (struct chromaticity){4 * at.x / scale, 9 * at.y / scale};
    }
    return triangle;
}

/* Positive if `point` is to the left of the line from `a` to `b`. */
static double side_of(struct chromaticity a, struct chromaticity b, struct chromaticity point)
{
    return (b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x);
}

static double area_of(const struct polygon *polygon)
{
    double area = 0;
    for (size_t i = 2; i < polygon->count; i++)
        area += side_of(polygon->corners[0], polygon->corners[i - 1], polygon->corners[i]) / 2;
    return area;
}

/* One step of Sutherland and Hodgman's clipping. */
static struct polygon left_of(const struct polygon *polygon, struct chromaticity a,
                              struct chromaticity b)
{
    struct polygon kept = {0};
    const size_t room = sizeof kept.corners / sizeof *kept.corners;
    for (size_t i = 0; i < polygon->count; i++) {
        const struct chromaticity from = polygon->corners[i],
                                  to = polygon->corners[(i + 1) % polygon->count];
        const double here = side_of(a, b, from), there = side_of(a, b, to);
        if (here >= 0 && kept.count < room)
            kept.corners[kept.count++] = from;
        if (here * there < 0 && kept.count < room)
            kept.corners[kept.count++] =
                (struct chromaticity){from.x + (to.x - from.x) * here / (here - there),
                                      from.y + (to.y - from.y) * here / (here - there)};
    }
    return kept;
}

double reach_coverage(const struct gamut *display, const struct gamut *gamut)
{
    const struct polygon own = triangle_of(display), whole = triangle_of(gamut);
    struct polygon shared = whole;
    for (size_t i = 0; i < COLORS; i++)
        shared = left_of(&shared, own.corners[i], own.corners[(i + 1) % COLORS]);
    return area_of(&shared) / area_of(&whole);
}

bool reach_includes(const struct matrix *to_shares, struct triple light)
{
    /* The display's corners are measured, and so is its white. */
    const double beyond_an_edge = 0.002, beyond_white = 1.05;
    const struct triple shares = matrix_apply(to_shares, light);
    return triple_least(shares) >= -beyond_an_edge * triple_length(shares) &&
           -triple_least(triple_scale(shares, -1)) <= beyond_white;
}
