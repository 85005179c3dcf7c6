#include "format/light_text.h"

#include "base/number.h"
#include "base/portable.h"
#include "base/text.h"

#include <string.h>
#include <strings.h>

bool light_check(struct triple light, struct error *error)
{
    /* Near black, a meter's noise can take it a little below zero. */
    for (size_t i = 0; i < 3; i++)
        if (!(light.of[i] > -0.1 && light.of[i] < 1e6))
            return fail_usage(error, "%c cannot be %g cd/m2", "XYZ"[i], light.of[i]);
    return true;
}

bool light_parse(char *line, struct triple *light, struct error *error)
{
    const struct phrase whole = phrase_of("%.60s", line);
    /* A comma is a decimal one, unless nothing else separates the numbers. */
    const char *separators = strpbrk(trim(line), " \t;") && !strstr(line, ", ") ? " \t;" : " \t;,";
    size_t count = 0;
    bool numbers = true;
    for (const char *word; numbers && (word = cut_at(&line, separators));)
        if (*word)
            numbers = count < 3 && number_real(word, &light->of[count++]);
    return numbers && count == 3
               ? light_check(*light, error)
               : fail_usage(error, "\"%s\" is not three numbers, X Y Z", whole.text);
}

bool white_parse(const char *text, struct chromaticity *white, struct error *error)
{
    struct phrase copy = phrase_of("%s", text);
    char *y = copy.text, *x = cut_at(&y, ",/");
    *white = D65;
    if (strcasecmp(text, "d65") == 0)
        return true;
    if (!y || !number_real(trim(x), &white->x) || !number_real(trim(y), &white->y))
        return fail_usage(error, "a white is d65, or x and y as in 0.3127,0.3290; not \"%.40s\"",
                          text);
    return (white->x >= 0.25 && white->x <= 0.45 && white->y >= 0.25 && white->y <= 0.42) ||
           fail_usage(
               error,
               "%.40s is too far from white: x is from 0.25 to 0.45, and y from 0.25 to 0.42",
               text);
}

bool light_from_xyy(struct triple xyy, struct triple *light, struct error *error)
{
    const struct chromaticity at = {xyy.of[0], xyy.of[1]};
    /* A meter gives any x and y, or none, for what is too dark to have a colour. */
    const bool dark = xyy.of[2] < 0.01,
               has_color = at.x >= 0 && at.y > 0.001 && at.x + at.y <= 1.001;
    if (!has_color && !dark)
        return fail_usage(
            error, "x %g and y %g are no colour: each is above 0, and their sum is at most 1", at.x,
            at.y);
    *light = light_of(has_color ? at : D65, xyy.of[2]);
    return light_check(*light, error);
}

bool tolerance_parse(const char *text, struct tolerance *tolerance, struct error *error)
{
    struct phrase copy = phrase_of("%s", text ? text : "");
    char *worst = copy.text, *mean = cut_at(&worst, ",/");
    *tolerance = USUAL_TOLERANCE;
    if (!text || !*text)
        return true;
    if (!number_within("the mean of --tolerance", trim(mean), 0.001, 100, &tolerance->mean, error))
        return false;
    tolerance->worst *= GREATER(tolerance->mean, 1);
    return !worst || number_within("the worst of --tolerance", trim(worst), tolerance->mean, 100,
                                   &tolerance->worst, error);
}

bool luminance_parse(const char *text, double *nits, struct error *error)
{
    const bool feet =
        number_real(number_without(text, "fl ftl").text, nits) && !number_real(text, nits);
    if (!feet && !number_real(number_without(text, UNITS_OF_LIGHT).text, nits))
        return fail_usage(
            error, "--luminance is a number of cd/m2, or has fL after it; not \"%.40s\"", text);
    *nits *= feet ? NITS_IN_A_FOOT_LAMBERT : 1;
    return (*nits >= 1 && *nits <= 10000) ||
           fail_usage(error, "--luminance is from 1 to 10000 cd/m2");
}
