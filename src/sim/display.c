/* A signal passes colour management, the tone controls, the gamma table, gain and offset, and then
 * the panel. */
#include "sim/display.h"

#include "base/number.h"
#include "sim/weather.h"

#include <math.h>

#define CODING_GAMMA 2.2

static struct phrase text_of(struct sim *sim, const char *name)
{
    const struct setting *setting = setting_named(name);
    if (setting_presence(setting, &sim->identity) == UNSUPPORTED)
        return (struct phrase){""};
    struct value value = sim_get(sim, setting);
    return value_text(&value, &sim->identity);
}

static double number_of(struct sim *sim, struct phrase name)
{
    double number;
    return number_real(text_of(sim, name.text).text, &number) ? number : 0;
}

/* How colour management moves one of the six colours, in linear red, green and blue. */
static struct triple managed_hue(const struct display *display, const struct hue *hue)
{
    const double *own = hue->patch.of, luma = 0.23 * own[0] + 0.69 * own[1] + 0.08 * own[2];
    const struct triple sideways = {{own[2] - own[1], own[0] - own[2], own[1] - own[0]}};
    struct sim *sim = display->sim;
    double paler =
        -number_of(sim, phrase_of("cms-%s-saturation", hue->name)) / 30 * display->saturation_reach;
    double turn = number_of(sim, phrase_of("cms-%s-hue", hue->name)) / 30 * display->hue_reach *
                  (own[0] + own[1] + own[2] > 1 ? 0.7 : luma);
    double brighter =
        number_of(sim, phrase_of("cms-%s-brightness", hue->name)) / 30 * display->brightness_reach;
    struct triple moved = triple_add(triple_scale(hue->patch, 1 - paler), patch_grey(luma), paler);
    return triple_scale(triple_add(moved, sideways, turn), 1 + brighter);
}

/* A colour is some grey, some of a secondary and some of a primary. The grey is left alone. */
static struct triple manage(const struct display *display, struct triple patch)
{
    struct triple rest, out;
    for (size_t color = 0; color < COLORS; color++)
        rest.of[color] = pow(patch.of[color], CODING_GAMMA);
    out = patch_grey(fmin(rest.of[0], fmin(rest.of[1], rest.of[2])));
    rest = triple_add(rest, out, -1);
    for (size_t i = HUES; i--;) {
        double amount = 1;
        for (size_t color = 0; color < COLORS; color++)
            if (hues[i].patch.of[color] > 0)
                amount = fmin(amount, rest.of[color]);
        if (amount <= 0)
            continue;
        rest = triple_add(rest, hues[i].patch, -amount);
        out = triple_add(out, managed_hue(display, &hues[i]), amount);
    }
    for (size_t color = 0; color < COLORS; color++)
        out.of[color] = pow(within_unit(out.of[color]), 1 / CODING_GAMMA);
    return out;
}

/* Tone bends the whole curve, and the dark and bright levels each one end of it. */
static double through_tone(struct sim *sim, size_t color, double signal)
{
    static const char *const families[] = {"tone", "dark-level", "bright-level"};
    const double rest = 1 - signal, bumps[] = {signal * rest / 40, signal * pow(rest, 4) / 25,
                                               pow(signal, 4) * rest / 20};
    for (size_t i = 0; i < COUNT_OF(families); i++)
        signal += bumps[i] * (number_of(sim, phrase_of("%s-%s", families[i], color_names[color])) +
                              number_of(sim, phrase_of("%s-white", families[i])));
    return within_unit(signal);
}

static double through_gamma(const struct display *display, size_t color, double signal)
{
    struct sim *sim = display->sim;
    double gamma;
    const struct phrase value = text_of(sim, "gamma-value"), level = text_of(sim, "input-level");
    if (!choice_is_custom(text_of(sim, "gamma").text))
        return signal;
    if (number_real(value.text, &gamma))
        signal = pow(signal, gamma / CODING_GAMMA);
    if (display->inert_tables ||
        (identity_is_from(&sim->identity, "x5000") && !has_word("import", value.text)))
        return signal;
    double index = has_word("enhanced", level.text)
                       ? 16 + 219 * signal
                       : (has_word("super-white", level.text) ? 233.7 : 255) * signal;
    const struct value table =
        sim_get(sim, setting_named(phrase_of("gamma-table-%s", color_names[color]).text));
    size_t below = LESSER((size_t)index, GAMMA_POINTS - 2);
    double low = value_table_entry(&table, below), high = value_table_entry(&table, below + 1);
    return within_unit((low + (high - low) * (index - (double)below)) / sim->table_top);
}

/* Beside the lowest power with the aperture open. More power is a little bluer too. */
static double source_light(struct sim *sim, size_t color)
{
    const struct phrase lamp = text_of(sim, "lamp-power");
    const double power = *text_of(sim, "laser-power").text
                             ? number_of(sim, phrase_of("laser-power")) / 100
                         : has_word("high", lamp.text) ? 0.5
                         : has_word("mid", lamp.text)  ? 0.25
                                                       : 0;
    return (1 + power * (0.7 + 0.03 * (double)color)) *
           pow(1.05, number_of(sim, phrase_of("aperture")));
}

struct triple display_light(const struct display *display, struct triple patch)
{
    struct sim *sim = display->sim;
    if (sim->power != POWER_ON)
        return (struct triple){{0}};
    if (!weather_has_signal(sim))
        return display->black;
    if (!patch_is_grey(patch) && !display->inert_color_management &&
        choice_enables(text_of(sim, "color-management").text))
        patch = manage(display, patch);
    for (size_t color = 0; color < COLORS; color++) {
        const struct panel_response *panel = &display->responses[color];
        double drive = through_gamma(display, color, through_tone(sim, color, patch.of[color]));
        if (!display->inert_gains)
            drive *= 1 + number_of(sim, phrase_of("gain-%s", color_names[color])) / 255 *
                             panel->gain_reach;
        drive = within_unit(drive + number_of(sim, phrase_of("offset-%s", color_names[color])) /
                                        2000 * (1 - drive));
        patch.of[color] = pow(drive, panel->gamma - panel->droop * drive) *
                          (1 + panel->ripple * sin(6 * drive + panel->phase) * (1 - drive)) *
                          source_light(sim, color);
    }
    return triple_add(matrix_apply(&display->primaries, patch), display->black,
                      source_light(sim, 1));
}

void display_init(struct display *display, struct sim *sim, unsigned seed)
{
    /* An old lamp loses red first. */
    static const double least_left[COLORS] = {0.7, 0.92, 0.82};
    *display = (struct display){sim};
    struct random seeded = random_seeded(seed), *random = &seeded;
    struct gamut wide = {.primaries = {{0.672, 0.322}, {0.280, 0.675}, {0.143, 0.049}}};
    for (size_t color = 0; color < COLORS; color++) {
        wide.primaries[color].x += random_between(random, -0.005, 0.005);
        wide.primaries[color].y += random_between(random, -0.004, 0.001);
    }
    display->primaries = gamut_matrix(&wide, D65);
    double nits = random_between(random, 45, 110), droop = random_between(random, 0.1, 0.45);
    for (size_t color = 0; color < COLORS; color++) {
        struct panel_response *panel = &display->responses[color];
        double left = random_between(random, least_left[color], least_left[color] + 0.18);
        for (size_t row = 0; row < 3; row++)
            display->primaries.of[row][color] *= nits * left;
        panel->gamma = random_between(random, 2.08, 2.24);
        panel->droop = droop + random_between(random, -0.08, 0.08);
        panel->ripple = random_between(random, 0.01, 0.05);
        panel->phase = random_between(random, 0, 6.28);
        panel->gain_reach = random_between(random, 0.4, 0.7);
    }
    display->black =
        light_of((struct chromaticity){0.29, 0.30}, nits / random_between(random, 6000, 30000));
    display->hue_reach = random_between(random, 0.16, 0.22);
    display->saturation_reach = random_between(random, 0.36, 0.46);
    display->brightness_reach = random_between(random, 0.28, 0.36);
}
