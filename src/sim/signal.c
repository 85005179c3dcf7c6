/* A signal passes the colour profile, colour and tint, colour management, the input level, contrast
 * and brightness, and the tone controls. */
#include "sim/signal.h"

#include "base/number.h"

#include <math.h>

struct phrase sim_text(struct sim *sim, const char *name)
{
    const struct setting *setting = setting_named(name);
    if (setting_presence(setting, &sim->identity) == UNSUPPORTED)
        return (struct phrase){""};
    struct value value = sim_get(sim, setting);
    return value_text(&value, &sim->identity);
}

double sim_number(struct sim *sim, struct phrase name)
{
    double number;
    return number_real(sim_text(sim, name.text).text, &number) ? number : 0;
}

/* Between the signal and linear light, as a power, by ITU-R BT.2100 or by SMPTE ST 2084. */
static double convert(const struct sim *sim, double value, bool to_light)
{
    const double m1 = 0.1593017578125, m2 = 78.84375, c1 = 0.8359375, c2 = 18.8515625, c3 = 18.6875,
                 a = 0.17883277, b = 0.28466892, c = 0.55991073;
    if (value <= 0 || sim->weather.signal == SIM_SIGNAL_SDR)
        return pow(fmax(value, 0), to_light ? 2.2 : 1 / 2.2);
    if (sim->weather.signal == SIM_SIGNAL_HLG && to_light)
        return value <= 0.5 ? value * value / 3 : (exp((value - c) / a) + b) / 12;
    if (sim->weather.signal == SIM_SIGNAL_HLG)
        return value <= 1.0 / 12 ? sqrt(3 * value) : a * log(12 * value - b) + c;
    const double power = pow(value, to_light ? 1 / m2 : m1);
    return to_light ? pow(fmax(power - c1, 0) / (c2 - c3 * power), 1 / m1)
                    : pow((c1 + c2 * power) / (1 + c3 * power), m2);
}

/* A profile is made for the panels as they were designed, and clips what they cannot show. */
static struct triple through_profile(struct sim *sim, struct triple linear)
{
    static const struct gamut
        wide = {.primaries = {{0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}}},
        cinema = {.primaries = {{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}}},
        /* Too colourful, as makers like it. */
        video = {.primaries = {{0.657, 0.326}, {0.290, 0.640}, {0.146, 0.054}}};
    struct phrase name = sim_text(sim, "color-profile");
    if (has_word("auto", name.text))
        name = phrase_of(sim->weather.signal == SIM_SIGNAL_SDR ? "bt-709" : "bt-2020");
    const struct gamut *gamut = starts_with(name.text, "bt-2020") || has_word("hdr", name.text)
                                    ? &wide
                                : has_word("dci", name.text)                   ? &cinema
                                : has_word("bt-709 standard video", name.text) ? &video
                                                                               : NULL;
    if (!gamut)
        return linear;
    const struct matrix to_light = gamut_matrix(gamut, D65),
                        panels = gamut_matrix(&DESIGNED_PANELS, D65);
    struct matrix to_panels;
    matrix_invert(&panels, &to_panels);
    linear = matrix_apply(&to_panels, matrix_apply(&to_light, linear));
    for (size_t color = 0; color < COLORS; color++)
        linear.of[color] = fmax(linear.of[color], 0);
    return linear;
}

static struct triple moved(struct triple own, double paler, double turn)
{
    const double *of = own.of, luma = 0.23 * of[0] + 0.69 * of[1] + 0.08 * of[2];
    const struct triple sideways = {{of[2] - of[1], of[0] - of[2], of[1] - of[0]}};
    return triple_add(triple_add(triple_scale(own, 1 - paler), patch_grey(luma), paler), sideways,
                      turn);
}

/* How colour management moves one of the six colours, in linear red, green and blue. */
static struct triple managed_hue(const struct display *display, const struct hue *hue)
{
    const double *own = hue->patch.of, luma = 0.23 * own[0] + 0.69 * own[1] + 0.08 * own[2];
    struct sim *sim = display->sim;
    const double paler = -sim_number(sim, phrase_of("cms-%s-saturation", hue->name)) / 30 *
                         display->saturation_reach,
                 turn = sim_number(sim, phrase_of("cms-%s-hue", hue->name)) / 30 *
                        display->hue_reach * (own[0] + own[1] + own[2] > 1 ? 0.7 : luma),
                 brighter = sim_number(sim, phrase_of("cms-%s-brightness", hue->name)) / 30 *
                            display->brightness_reach;
    return triple_scale(moved(hue->patch, paler, turn), 1 + brighter);
}

/* A colour is some grey, some of a secondary and some of a primary. The grey is left alone. */
static struct triple manage(const struct display *display, struct triple rest)
{
    struct triple out = patch_grey(triple_least(rest));
    rest = triple_add(rest, out, -1);
    for (size_t i = HUES; i--;) {
        double amount = INFINITY;
        for (size_t color = 0; color < COLORS; color++)
            if (hues[i].patch.of[color] > 0)
                amount = fmin(amount, rest.of[color]);
        if (amount <= 0)
            continue;
        rest = triple_add(rest, hues[i].patch, -amount);
        out = triple_add(out, managed_hue(display, &hues[i]), amount);
    }
    return out;
}

static struct triple through_colors(const struct display *display, struct triple patch)
{
    struct sim *sim = display->sim;
    for (size_t color = 0; color < COLORS; color++)
        patch.of[color] = convert(sim, patch.of[color], true);
    patch = moved(through_profile(sim, patch), -sim_number(sim, phrase_of("color")) / 100,
                  sim_number(sim, phrase_of("tint")) / 400);
    if (!display->inert_color_management && choice_enables(sim_text(sim, "color-management").text))
        patch = manage(display, patch);
    for (size_t color = 0; color < COLORS; color++)
        patch.of[color] = within_unit(convert(sim, patch.of[color], false));
    return patch;
}

/* Tone bends the whole curve, and the dark and bright levels each one end of it. */
static double through_tone(struct sim *sim, size_t color, double signal)
{
    static const char *const families[] = {"tone", "dark-level", "bright-level"};
    const double rest = 1 - signal, bumps[] = {signal * rest / 40, signal * pow(rest, 4) / 25,
                                               pow(signal, 4) * rest / 20};
    for (size_t i = 0; i < COUNT_OF(families); i++)
        signal += bumps[i] * (sim_number(sim, phrase_of("%s-%s", families[i], color_names[color])) +
                              sim_number(sim, phrase_of("%s-white", families[i])));
    return within_unit(signal);
}

struct triple signal_to_tables(const struct display *display, struct triple patch)
{
    struct sim *sim = display->sim;
    const struct phrase level = sim_text(sim, "input-level");
    /* The codes that the input takes for the first entry of a table, and for the last. */
    const double first = has_word("enhanced", level.text) ? 0 : 16,
                 last = has_word("enhanced super-white", level.text) ? 255 : 235,
                 contrast = 1 + sim_number(sim, phrase_of("contrast")) / 200,
                 brightness = sim_number(sim, phrase_of("brightness")) / 800;
    if (!patch_is_grey(patch))
        patch = through_colors(display, patch);
    for (size_t color = 0; color < COLORS; color++) {
        double code =
            display->source == SOURCE_FULL ? 255 * patch.of[color] : 16 + 219 * patch.of[color];
        if (display->source == SOURCE_VIDEO_TWICE)
            code = 16 + 219 * code / 255;
        patch.of[color] = through_tone(
            sim, color,
            within_unit(within_unit((code - first) / (last - first)) * contrast + brightness));
    }
    return patch;
}
