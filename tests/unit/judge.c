#include "judge.h"

#include "color/patches.h"
#include "truth.h"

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
        (struct built_in){&theatre->meter, &theatre->room.patterns, &theatre->room.reference};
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

/* SMPTE ST 2084, both ways. */
static double pq_code(double nits)
{
    const double y = pow(nits / 10000, 0.1593017578125);
    return pow((0.8359375 + 18.8515625 * y) / (1 + 18.6875 * y), 78.84375);
}

static double pq_light(double code)
{
    const double e = pow(code, 1 / 78.84375);
    return 10000 * pow(fmax(e - 0.8359375, 0) / (18.8515625 - 18.6875 * e), 1 / 0.1593017578125);
}

/* ITU-R BT.2390, section 5.4.1, from a mastering display of 0 to 1,000 cd/m2. */
static double rolled_off(double signal, double black, double white)
{
    const double top = pq_code(1000), most = pq_code(white) / top, knee = 1.5 * most - 0.5;
    double e = fmin(signal / top, 1);
    const double t = (e - knee) / (1 - knee);
    if (e > knee)
        e = (1 + 2 * t) * pow(1 - t, 2) * knee + t * pow(1 - t, 2) * (1 - knee) +
            t * t * (3 - 2 * t) * most;
    return fmin(white, pq_light(top * (e + pq_code(black) / top * pow(1 - e, 4))));
}

static double aimed_nits(double gamma, double signal, double black, double white)
{
    const double low = pow(black, 1 / 2.4);
    return gamma < 0   ? rolled_off(signal, black, white)
           : gamma > 0 ? black + (white - black) * pow(signal, gamma)
                       : pow(low + (pow(white, 1 / 2.4) - low) * signal, 2.4);
}

struct judgement judge_greys(const struct display *display, double gamma)
{
    enum { STEPS = 40 };
    const double black = true_nits(display, 0), white = true_nits(display, 1);
    const struct triple needed = shares_of(display, d65);
    const double most = 1 / fmax(needed.of[0], fmax(needed.of[1], needed.of[2]));
    struct judgement judgement = {.light = white / most,
                                  .contrast = white / black / (most / display->black.of[1]),
                                  .ends_rise = true};
    for (int i = 0; i < STEPS; i++) {
        const double signal = (i + 0.5) / STEPS,
                     error = error_of(display_light(display, patch_grey(signal)),
                                      triple_scale(d65, aimed_nits(gamma, signal, black, white)),
                                      white);
        judgement.mean += error / STEPS;
        judgement.worst = fmax(judgement.worst, error);
    }
    for (int percent = 1; percent <= 100; percent += percent == 5 ? 90 : 1)
        judgement.ends_rise &=
            true_nits(display, percent / 100.0) > true_nits(display, (percent - 1) / 100.0);
    return judgement;
}

/* Against BT.709 and BT.1886, or BT.2020 and PQ. Negative for a colour outside the display's own.
 */
static double color_error(const struct display *display, struct triple patch, bool hdr)
{
    /* From the standards' primaries, as widely published. */
    static const struct matrix bt709 = {{{0.412391, 0.357584, 0.180481},
                                         {0.212639, 0.715169, 0.072192},
                                         {0.019331, 0.119195, 0.950532}}},
                               bt2020 = {{{0.636958, 0.144617, 0.168881},
                                          {0.262700, 0.677998, 0.059302},
                                          {0, 0.028073, 1.060985}}};
    const double white = true_nits(display, 1), black = true_nits(display, 0);
    struct triple linear;
    for (size_t i = 0; i < 3; i++)
        linear.of[i] = aimed_nits(hdr ? JUDGE_PQ : 0, patch.of[i], black, white);
    const struct triple wanted = matrix_apply(hdr ? &bt2020 : &bt709, linear);
    return triple_least(shares_of(display, wanted)) < 0
               ? -1
               : error_of(display_light(display, patch), wanted, white);
}

double judge_colors(const struct display *display, size_t *reached)
{
    double worst = 0;
    for (size_t i = 0; i < HUES; i++) {
        const double error = color_error(display, hues[i].patch, false);
        *reached += error >= 0;
        worst = fmax(worst, error);
    }
    return worst;
}

static double mean_of_pictures(const struct display *display, bool hdr)
{
    const struct aim aim = hdr ? (struct aim){{EOTF_PQ}, D65, &gamuts[GAMUT_BT2020]} : aim_usual();
    double sum = 0, count = 0;
    for (size_t i = 0; i < SWEEP_PATCHES + CHECKER_PATCHES; i++) {
        const double error =
            color_error(display,
                        (i < SWEEP_PATCHES ? patch_of_sweep(&aim, i)
                                           : patch_of_checker(&aim, i - SWEEP_PATCHES))
                            .patch,
                        hdr);
        sum += fmax(error, 0);
        count += error >= 0;
    }
    assert_true(count >= (hdr ? 32 : 40));
    return sum / count;
}

double judge_pictures(const struct display *display)
{
    return mean_of_pictures(display, false);
}

double judge_hdr_pictures(const struct display *display)
{
    return mean_of_pictures(display, true);
}

double judge_area(const struct display *display)
{
    double u[COLORS], v[COLORS];
    for (size_t i = 0; i < COLORS; i++) {
        const struct triple light = display_light(display, triple_scale(hues[i].patch, 0.45));
        const double sum = light.of[0] + 15 * light.of[1] + 3 * light.of[2];
        u[i] = 4 * light.of[0] / sum;
        v[i] = 9 * light.of[1] / sum;
    }
    return fabs((u[1] - u[0]) * (v[2] - v[0]) - (u[2] - u[0]) * (v[1] - v[0])) / 2;
}

static int drawn(struct random *random, int low, int high)
{
    return low + (int)(random_unit(random) * (high - low + 1));
}

static void put_drawn(struct sim *sim, struct random *random, const char *name, int low, int high)
{
    sim_put_first(sim, name, phrase_of("%d", drawn(random, low, high)).text);
}

/* What earlier hands have left in the banks that are in use. */
static void draw_banks(struct sim *sim, struct random *random)
{
    const bool numbers = identity_is_from(&sim->identity, "x35"),
               gains = numbers && drawn(random, 0, 1), offsets = numbers && !drawn(random, 0, 3),
               curve = drawn(random, 0, 1);
    const double gamma = random_between(random, 0.8, 1.3), black = drawn(random, 0, 3) ? 0 : 16,
                 white = black ? 235 : 255, lift = drawn(random, 0, 3) ? 0 : 0.03;
    for (size_t color = 0; color < COLORS; color++) {
        struct value table =
            sim_get(sim, setting_named(phrase_of("gamma-table-%s", color_names[color]).text));
        const double top = random_between(random, 0.85, 1);
        if (gains)
            put_drawn(sim, random, phrase_of("gain-%s", color_names[color]).text, -60, 0);
        if (offsets)
            put_drawn(sim, random, phrase_of("offset-%s", color_names[color]).text, -10, 10);
        for (int i = 0; curve && i < 256; i++)
            value_set_table_entry(
                &table, (size_t)i,
                (int)lround(1023 *
                            (lift + (top - lift) *
                                        pow(within_unit((i - black) / (white - black)), gamma))));
        sim_put(sim, &table);
    }
    if (numbers && !drawn(random, 0, 2))
        sim_put_first(sim, "gamma-value", "2.4");
}

struct found_room room_draw(unsigned seed)
{
    static const char *const models[] = {"RS45", "RS520", "NX7", "NZ8", "NZ800"},
                             *const levels[] = {"standard", "auto", "enhanced", "super-white"};
    struct random random = random_seeded(seed * 7919ULL + 5);
    struct theatre *theatre = theatre_new(models[seed % COUNT_OF(models)], BY_LAN, seed);
    struct sim *sim = &theatre->rig->sim;
    struct found_room room = {theatre, "calibrate"};
    theatre_make_real(theatre);
    if (drawn(&random, 0, 1)) {
        room.line = "calibrate --bank custom-1";
        sim_put_first(sim, "color-temp", "custom-1 6500k");
    }
    draw_banks(sim, &random);
    if (strstr(room.line, "--bank")) {
        sim_put_first(sim, "color-temp", "6500k");
        sim_put_first(sim, "gamma", drawn(&random, 0, 3) ? "2.4 normal" : "custom-2");
    }
    if (drawn(&random, 0, 1)) {
        put_drawn(sim, &random, "brightness", -8, 8);
        put_drawn(sim, &random, "contrast", -10, 10);
    }
    const char *level = levels[drawn(&random, 0, 3)];
    sim_put_first(sim, "input-level", level);
    theatre->display.source = drawn(&random, 0, 2) ? SOURCE_VIDEO : SOURCE_FULL;
    room.is_clipped = theatre->display.source == SOURCE_FULL && strcmp(level, "enhanced") != 0;
    if (drawn(&random, 0, 1)) {
        sim_put_first(sim, "dynamic-control", "mode-1 high");
        sim_put_first(sim, "auto-aperture", "auto-1");
    }
    theatre->room.stray = (room.is_lit = !drawn(&random, 0, 7)) ? 0.05 : 0;
    /* Before the third reading has confirmed white, it is only where the meter was put. */
    theatre->room.knocked_at = drawn(&random, 0, 3) ? 0 : (size_t)drawn(&random, 4, 130);
    return room;
}

struct verdict room_calibrate(const struct found_room *room)
{
    struct theatre *theatre = room->theatre;
    struct rig *rig = theatre->rig;
    struct truth before = truth_of(&rig->sim);
    const struct phrase dimming =
        phrase_of("%s %s", held(rig, "dynamic-control").text, held(rig, "auto-aperture").text);
    struct verdict verdict = {rig_run(rig, room->line) == STATUS_OK};
    const bool knocked = theatre->room.knocked_at && theatre->room.knocked_at <= theatre->readings;
    const char *said = rig->error.text;
    verdict.must_stop = knocked || room->is_clipped || room->is_lit;
    verdict.greys = judge_greys(&theatre->display, 0);
    if (verdict.succeeded)
        verdict.fault = verdict.greys.mean > 0.5 || verdict.greys.worst > 1.5
                            ? "exit 0 with a wrong picture"
                        : verdict.greys.contrast < 0.95 ? "exit 0 with contrast lost"
                        : !verdict.greys.ends_rise      ? "exit 0 with crushed or clipped greys"
                        : strcmp(dimming.text, phrase_of("%s %s", held(rig, "dynamic-control").text,
                                                         held(rig, "auto-aperture").text)
                                                   .text) != 0
                            ? "dimming is not put back"
                            : NULL;
    else if (truth_differs(&before, &rig->sim, NULL))
        verdict.fault = "a failure left something changed";
    else if (!(knocked && strstr(said, "the meter has moved")) &&
             !(room->is_clipped && strstr(said, "clipped")) &&
             !(room->is_lit && strstr(said, "light in the room")))
        verdict.fault = "a failure did not name the true cause";
    if (verdict.fault && getenv("DILA_TRACE"))
        fprintf(stderr, "input-level %s, source %d\n%s%s", held(rig, "input-level").text,
                theatre->display.source, text_string(&rig->notices), text_string(&rig->out));
    truth_free(&before);
    return verdict;
}
