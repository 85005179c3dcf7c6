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

static void snapshot_twice(const char *model)
{
    struct rig *rig = rig_new(model, BY_LAN, "");
    rig->sim.latency = MS(90);
    assert_ok(rig, "snapshot s");
    figure(phrase_of("first snapshot of an %s", model).text, in_seconds(rig->took), "s", NAN);
    rig_restart(rig, 0);
    assert_ok(rig, "snapshot s");
    figure(phrase_of("the next, in round trips per (%g values + 10)", values_in("s")).text,
           (double)rig->took / MS(90) / (values_in("s") + 10), "x", 1.1);
    rig_free(rig);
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
    static const char *const models[] = {"RS45", "RS520", "NZ8", "NZ800"};
    if (scratch_enter(NULL) != 0)
        return 1;
    for (size_t i = 0; i < COUNT_OF(models); i++)
        snapshot_twice(models[i]);
    snapshot_all_modes();
    calibrate_displays(argc > 1 ? (unsigned)strtoul(argv[1], NULL, 10) : 100);
    return scratch_leave(NULL);
}
