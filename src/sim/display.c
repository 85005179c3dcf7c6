/* After signal.c, a signal passes the gamma table, gain and offset, and then the panel. */
#include "sim/display.h"

#include "base/number.h"
#include "sim/signal.h"
#include "sim/weather.h"

#include <math.h>

#define CODING_GAMMA 2.2

static double through_gamma(const struct display *display, size_t color, double signal)
{
    struct sim *sim = display->sim;
    double gamma;
    const struct phrase value = sim_text(sim, "gamma-value"), bank = sim_text(sim, "gamma");
    if (!choice_is_custom(bank.text))
        return number_real(bank.text, &gamma) ? pow(signal, gamma / CODING_GAMMA) : signal;
    if (number_real(value.text, &gamma))
        signal = pow(signal, gamma / CODING_GAMMA);
    if (display->inert_tables ||
        (identity_is_from(&sim->identity, "x5000") && !has_word("import", value.text)))
        return signal;
    const double index = 255 * signal;
    const struct value table =
        sim_get(sim, setting_named(phrase_of("gamma-table-%s", color_names[color]).text));
    size_t below = LESSER((size_t)index, GAMMA_POINTS - 2);
    double low = value_table_entry(&table, below), high = value_table_entry(&table, below + 1);
    return within_unit((low + (high - low) * (index - (double)below)) / sim->table_top);
}

/* Beside the lowest power with the aperture open. More power is a little bluer too. */
static double source_light(struct sim *sim, size_t color)
{
    const struct phrase lamp = sim_text(sim, "lamp-power");
    const double power = *sim_text(sim, "laser-power").text
                             ? sim_number(sim, phrase_of("laser-power")) / 100
                         : has_word("high", lamp.text) ? 0.5
                         : has_word("mid", lamp.text)  ? 0.25
                                                       : 0;
    return (1 + power * (0.7 + 0.03 * (double)color)) *
           pow(1.05, sim_number(sim, phrase_of("aperture")));
}

double display_dimming(const struct display *display, struct triple patch)
{
    const struct phrase laser = sim_text(display->sim, "dynamic-control"),
                        iris = sim_text(display->sim, "auto-aperture");
    const bool dims =
        (*laser.text && !has_word("off", laser.text)) || starts_with(iris.text, "auto");
    return dims ? 0.2 + 0.8 * within_unit(1.25 * fmax(patch.of[0], fmax(patch.of[1], patch.of[2])))
                : 1;
}

struct triple display_light(const struct display *display, struct triple patch)
{
    struct sim *sim = display->sim;
    if (sim->power != POWER_ON)
        return (struct triple){{0}};
    if (!weather_has_signal(sim))
        return display->black;
    patch = signal_to_tables(display, patch);
    for (size_t color = 0; color < COLORS; color++) {
        const struct panel_response *panel = &display->responses[color];
        double drive = through_gamma(display, color, patch.of[color]);
        if (!display->inert_gains)
            drive *= 1 + sim_number(sim, phrase_of("gain-%s", color_names[color])) / 255 *
                             panel->gain_reach;
        drive = within_unit(drive + sim_number(sim, phrase_of("offset-%s", color_names[color])) /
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
    struct gamut wide = DESIGNED_PANELS;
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
