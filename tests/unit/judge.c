#include "judge.h"

#include <math.h>

#include <lcms2.h>
#include <stdlib.h>

static const struct triple d65 = {{0.3127 / 0.3290, 1, (1 - 0.3127 - 0.3290) / 0.3290}};

static bool read_light(struct meter *meter, struct triple patch, struct triple *light,
                       struct error *error)
{
    struct theatre *theatre = (struct theatre *)meter;
    theatre->readings++;
    if (!theatre->display.meter.read(&theatre->display.meter, patch, light, error))
        return false;
    error_set(error, STATUS_CONNECT, "the meter is gone");
    return !theatre->meddle || theatre->meddle(theatre, light);
}

struct theatre *theatre_new(const char *model, enum wiring wiring, unsigned seed)
{
    struct theatre *theatre = allocate(sizeof *theatre);
    *theatre = (struct theatre){{read_light}, rig_new(model, wiring, "")};
    display_init(&theatre->display, &theatre->rig->sim, seed);
    theatre->rig->context.measuring.built_in = &theatre->meter;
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

double judge_colors(const struct display *display, size_t *reached)
{
    /* From ITU-R BT.709's primaries, as widely published. */
    static const struct matrix bt709 = {{{0.412391, 0.357584, 0.180481},
                                         {0.212639, 0.715169, 0.072192},
                                         {0.019331, 0.119195, 0.950532}}};
    const double white = true_nits(display, 1);
    double worst = 0;
    for (size_t i = 0; i < HUES; i++) {
        const struct triple wanted = triple_scale(matrix_apply(&bt709, hues[i].patch), white),
                            shares = shares_of(display, wanted);
        if (shares.of[0] < 0 || shares.of[1] < 0 || shares.of[2] < 0)
            continue;
        ++*reached;
        worst = fmax(worst, error_of(display_light(display, hues[i].patch), wanted, white));
    }
    return worst;
}
