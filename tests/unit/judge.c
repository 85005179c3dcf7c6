#include "judge.h"

#include "color/patches.h"

#include <math.h>

#include <lcms2.h>
#include <stdlib.h>

static const struct triple d65 = {{0.3127 / 0.3290, 1, (1 - 0.3127 - 0.3290) / 0.3290}};

static enum meter_result read_light(struct meter *meter, struct triple patch, struct triple *light,
                                    struct error *error)
{
    struct theatre *theatre = (struct theatre *)meter;
    theatre->readings++;
    if (theatre->room.meter.read(&theatre->room.meter, patch, light, error) != METER_READ)
        return METER_FAILED;
    error_set(error, STATUS_CONNECT, "the meter is gone");
    return !theatre->meddle || theatre->meddle(theatre, light) ? METER_READ : METER_FAILED;
}

void theatre_make_real(struct theatre *theatre)
{
    theatre->room.bits = 8;
    theatre->room.noise = theatre->room.noise_floor = 0.003;
    theatre->room.drift = 0.02;
}

struct theatre *theatre_new(const char *model, enum wiring wiring, unsigned seed)
{
    struct theatre *theatre = allocate(sizeof *theatre);
    *theatre = (struct theatre){{read_light}, rig_new(model, wiring, "")};
    display_init(&theatre->display, &theatre->rig->sim, seed);
    room_init(&theatre->room, &theatre->display, seed);
    theatre->rig->context.measuring.built_in =
        (struct built_in){&theatre->meter, &theatre->room.patterns};
    return theatre;
}

void theatre_free(struct theatre *theatre)
{
    rig_free(theatre->rig);
    free(theatre);
    scratch_forget_backups();
}

static double true_nits(const struct display *display, double signal)
{
    return display_light(display, patch_grey(signal)).of[1];
}

static double error_of(struct triple light, struct triple wanted, double white)
{
    const cmsCIEXYZ reference = {d65.of[0] * white, white, d65.of[2] * white};
    cmsCIELab a, b;
    cmsXYZ2Lab(&reference, &a, &(cmsCIEXYZ){light.of[0], light.of[1], light.of[2]});
    cmsXYZ2Lab(&reference, &b, &(cmsCIEXYZ){wanted.of[0], wanted.of[1], wanted.of[2]});
    return cmsCIE2000DeltaE(&a, &b, 1, 1, 1);
}

/* How much of each of the display's own colours a light is. */
static struct triple shares_of(const struct display *display, struct triple light)
{
    struct matrix inverse;
    assert_true(matrix_invert(&display->primaries, &inverse));
    return matrix_apply(&inverse, light);
}

struct judgement judge_greys(const struct display *display, double gamma)
{
    enum { STEPS = 40 };
    const double black = true_nits(display, 0), white = true_nits(display, 1);
    const struct triple needed = shares_of(display, d65);
    const double most = 1 / fmax(needed.of[0], fmax(needed.of[1], needed.of[2]));
    struct judgement judgement = {.light = white / most};
    for (int i = 0; i < STEPS; i++) {
        double signal = (i + 0.5) / STEPS, low = pow(black, 1 / 2.4);
        double nits = gamma > 0 ? black + (white - black) * pow(signal, gamma)
                                : pow(low + (pow(white, 1 / 2.4) - low) * signal, 2.4);
        double error =
            error_of(display_light(display, patch_grey(signal)), triple_scale(d65, nits), white);
        judgement.mean += error / STEPS;
        judgement.worst = fmax(judgement.worst, error);
    }
    return judgement;
}

/* Against BT.709 and BT.1886. Negative for a colour that lies outside the display's own. */
static double color_error(const struct display *display, struct triple patch)
{
    /* From ITU-R BT.709's primaries, as widely published. */
    static const struct matrix bt709 = {{{0.412391, 0.357584, 0.180481},
                                         {0.212639, 0.715169, 0.072192},
                                         {0.019331, 0.119195, 0.950532}}};
    const double white = true_nits(display, 1), low = pow(true_nits(display, 0), 1 / 2.4);
    struct triple linear;
    for (size_t i = 0; i < 3; i++)
        linear.of[i] = pow(low + (pow(white, 1 / 2.4) - low) * patch.of[i], 2.4);
    const struct triple wanted = matrix_apply(&bt709, linear);
    return triple_least(shares_of(display, wanted)) < 0
               ? -1
               : error_of(display_light(display, patch), wanted, white);
}

double judge_colors(const struct display *display, size_t *reached)
{
    double worst = 0;
    for (size_t i = 0; i < HUES; i++) {
        const double error = color_error(display, hues[i].patch);
        *reached += error >= 0;
        worst = fmax(worst, error);
    }
    return worst;
}

double judge_pictures(const struct display *display)
{
    const struct aim aim = aim_usual();
    double sum = 0, count = 0;
    for (size_t i = 0; i < SWEEP_PATCHES + CHECKER_PATCHES; i++) {
        const double error =
            color_error(display, (i < SWEEP_PATCHES ? patch_of_sweep(&aim, i)
                                                    : patch_of_checker(&aim, i - SWEEP_PATCHES))
                                     .patch);
        sum += fmax(error, 0);
        count += error >= 0;
    }
    assert_true(count >= 40);
    return sum / count;
}
