/* The figures that need no real clock: calibration over seeded displays, and what a snapshot costs
 * in round trips. Each line is a name, a value, a unit and the most that it may be, for bench.py.
 */
#include "format/snapshot.h"
#include "tests/unit/judge.h"

#include <math.h>
#include <stdlib.h>

static void figure(const char *what, double value, const char *unit, double goal)
{
    printf("%s\t%g\t%s\t%g\n", what, value, unit, goal);
}

static void calibrate_displays(unsigned count)
{
    struct judgement worst = {.light = 1};
    double mean = 0, color = 0;
    size_t readings = 0, color_readings = 0, reached = 0;
    for (unsigned seed = 1; seed <= count; seed++) {
        struct theatre *theatre = theatre_new("RS520", BY_LAN, seed);
        assert_ok(theatre->rig, "calibrate");
        const struct judgement greys = judge_greys(&theatre->display, 0);
        worst = (struct judgement){fmax(worst.mean, greys.mean), fmax(worst.worst, greys.worst),
                                   fmin(worst.light, greys.light)};
        mean += greys.mean / count;
        readings = GREATER(readings, theatre->readings);
        theatre_free(theatre);

        theatre = theatre_new("RS520", BY_LAN, seed);
        assert_ok(theatre->rig, "calibrate --gamut bt709");
        color = fmax(color, judge_colors(&theatre->display, &reached));
        color_readings = GREATER(color_readings, theatre->readings);
        theatre_free(theatre);
    }
    figure(phrase_of("mean grey error, over %u displays", count).text, mean, "dE", 0.3);
    figure("mean grey error, on the worst display", worst.mean, "dE", 0.3);
    figure("worst grey on any display", worst.worst, "dE", 0.8);
    figure("light lost of what D65 allows, at most", 100 * (1 - worst.light), "%", 3);
    figure("readings with verification, at most", (double)readings, "", 80);
    figure(phrase_of("worst of %zu colours in reach, with --gamut", reached).text, color, "dE", 1);
    figure("readings with --gamut, at most", (double)color_readings, "", NAN);
}

static double values_in(const char *path)
{
    struct snapshot snapshot;
    struct error error;
    char *text = get_file(path);
    assert_true(snapshot_parse(text, path, &snapshot, &error));
    size_t count = snapshot_count(&snapshot, false);
    snapshot_free(&snapshot);
    free(text);
    return (double)count;
}

struct extreme {
    double value;
    const char *model;
};

static void note_extreme(struct extreme *extreme, double value, const char *model)
{
    if (value > extreme->value)
        *extreme = (struct extreme){value, model};
}

static void snapshot_every_model(void)
{
    struct extreme first = {0}, later = {0}, unsure = {0};
    for (size_t i = 0; i < catalog_model_count; i++) {
        const char *model = catalog_models[i].names[0];
        struct rig *rig = rig_new(model, catalog_models[i].lan ? BY_LAN : BY_WIRE, "");
        double seconds = 0, trips = 0;
        rig->sim.latency = MS(90);
        for (int run = 1; run <= 8; run++) {
            rig_restart(rig, 0);
            assert_ok(rig, "snapshot s");
            seconds = run == 1 ? in_seconds(rig->took) : seconds;
            trips = run < 3 ? 0 : fmax(trips, (double)rig->took / MS(90) / (values_in("s") + 10));
        }
        note_extreme(&first, seconds, model);
        /* A selector is asked anew in each run, and these leave two of them unanswered. */
        note_extreme(has_word("x35 x500 z1", catalog_models[i].series) ? &unsure : &later, trips,
                     model);
        if (getenv("DILA_TRACE") || has_word("X30 X770R NZ8 NZ800", model)) {
            figure(phrase_of("first snapshot of an %s, %g values", model, values_in("s")).text,
                   seconds, "s", 40);
            figure("the third to eighth, in round trips per (values + 10)", trips, "x", 1.2);
        }
        rig_free(rig);
    }
    figure(phrase_of("slowest first snapshot of any model (%s)", first.model).text, first.value,
           "s", 40);
    figure(phrase_of("most round trips from the third on (%s)", later.model).text, later.value, "x",
           1.2);
    figure(phrase_of("the same on x35, x500 and z1, which miss that goal (%s)", unsure.model).text,
           unsure.value, "x", 1.65);
}

static void snapshot_all_modes(void)
{
    struct rig *rig = rig_new("NZ8", BY_LAN, "");
    assert_ok(rig, "snapshot --all-modes s");
    figure("--all-modes on an NZ8, reads of each red table",
           (double)rig_sent(rig, "3F 89 01 50 4D 44 52") / 3, "", 1);
    rig_free(rig);
}

int main(int argc, char **argv)
{
    if (scratch_enter(NULL) != 0)
        return 1;
    snapshot_every_model();
    snapshot_all_modes();
    calibrate_displays(argc > 1 ? (unsigned)strtoul(argv[1], NULL, 10) : 100);
    return scratch_leave(NULL);
}
