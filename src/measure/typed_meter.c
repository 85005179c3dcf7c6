#include "measure/typed_meter.h"

#include "base/names.h"
#include "format/light_text.h"

#include <stdlib.h>
#include <strings.h>

/* In xy: how far a display may be from BT.709's idea of a patch, and still be believed. */
#define BELIEVABLE 0.13
enum { TYPING_TRIES = 5 };

enum form { FORM_UNKNOWN, FORM_XYZ, FORM_XYY };

struct typed_meter {
    struct meter meter;
    struct device_setup setup;
    enum form usual; /* of the last reading that could be only one */
};

static enum form form_named(const char *text)
{
    return strncasecmp(text, "xyz", 3) == 0   ? FORM_XYZ
           : strncasecmp(text, "xyy", 3) == 0 ? FORM_XYY
                                              : FORM_UNKNOWN;
}

static enum form form_shown_by(struct triple numbers, struct triple patch)
{
    const struct yardstick yardstick = yardstick_of((struct aim[]){aim_usual()}, 0.01, 100);
    struct chromaticity expected, as_xyz;
    light_chromaticity(yardstick_light(&yardstick, patch), &expected);
    if (chromaticity_distance((struct chromaticity){numbers.of[0], numbers.of[1]}, expected) >
        BELIEVABLE)
        return FORM_XYZ;
    return light_chromaticity(numbers, &as_xyz) &&
                   chromaticity_distance(as_xyz, expected) <= BELIEVABLE
               ? FORM_UNKNOWN
               : FORM_XYY;
}

/* Leaves `*form` unknown if the answer is neither. */
static bool settle_form(struct typed_meter *typed, enum form *form, struct error *error)
{
    struct phrase answer;
    if (!*form && !typed->usual) {
        if (!device_ask(&typed->setup, "That could be either. Is it XYZ or xyY?", &answer, error))
            return false;
        *form = form_named(trim(answer.text));
    }
    typed->usual = *form = *form ? *form : typed->usual;
    return true;
}

static enum meter_result read_typed(struct meter *meter, struct triple patch, struct triple *light,
                                    struct error *error)
{
    struct typed_meter *typed = (struct typed_meter *)meter;
    const struct attendant *attendant = &typed->setup.attendant;
    const struct phrase prompt =
        phrase_of("X Y Z of %s, in cd/m2 (or x y Y, or \"back\"):", patch_name(patch).text);
    for (int tries = 0; tries < TYPING_TRIES; tries++) {
        struct phrase answer;
        if (!device_ask(&typed->setup, prompt.text, &answer, error))
            return METER_FAILED;
        char *line = trim(answer.text);
        if (name_equal(line, "back") || name_equal(line, "b"))
            return METER_BACK;
        enum form form = form_named(line);
        bool blank = !*line, parsed = light_parse(line + (form ? 3 : 0), light, error);
        if (parsed && triple_length(*light) == 0) /* the same in either form */
            return METER_READ;
        form = parsed && !form ? form_shown_by(*light, patch) : form;
        if (parsed && !settle_form(typed, &form, error))
            return METER_FAILED;
        if (parsed && !form)
            error_set(error, STATUS_USAGE, "the answer is XYZ or xyY");
        else if (parsed && (form == FORM_XYZ || light_from_xyy(*light, light, error)))
            return METER_READ;
        if (!blank)
            attendant->tell(attendant->owner, error->text);
    }
    return METER_FAILED;
}

static void close_typed(struct meter *meter)
{
    free(meter);
}

struct meter *typed_meter_open(const struct device_setup *setup, struct error *error)
{
    struct typed_meter *typed = allocate(sizeof *typed);
    (void)error;
    *typed = (struct typed_meter){{read_typed, close_typed}, *setup};
    return &typed->meter;
}
