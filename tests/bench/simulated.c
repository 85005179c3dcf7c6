/* The figures that need no real clock: calibration over seeded displays, and what a snapshot costs
 * in round trips. Each line is a name, a value, a unit and the most that it may be, for bench.py.
 */
#include "format/own/snapshot.h"
#include "tests/unit/judge.h"

#include <math.h>
#include <stdlib.h>

static void figure(const char *what, double value, const char *unit, double goal)
{
    printf("%s\t%g\t%s\t%g\n", what, value, unit, goal);
}

enum room_kind { ROOM_CLEAN, ROOM_REAL, ROOM_LATE, ROOM_HIGH };

struct results {
    struct judgement worst;
    double mean, runs, readings, failed;
};

static void calibrate_once(struct results *results, const char *model, unsigned seed,
                           enum room_kind kind, size_t position)
{
    struct theatre *theatre = theatre_new(model, BY_LAN, seed);
    if (kind == ROOM_REAL)
        theatre_make_real(theatre);
    theatre->room.late_at = kind == ROOM_LATE ? position : 0;
    theatre->room.high_at = kind == ROOM_HIGH ? position : 0;
    const enum status status = rig_run(theatre->rig, "calibrate");
    const struct judgement greys = judge_greys(&theatre->display, 0);
    if (getenv("DILA_TRACE"))
        fprintf(stderr, "%s seed %u room %d at %zu: %.2f %.2f light %.3f, %zu readings %s\n", model,
                seed, kind, position, greys.mean, greys.worst, greys.light, theatre->readings,
                status ? theatre->rig->error.text : "");
    results->worst = (struct judgement){fmax(results->worst.mean, greys.mean),
                                        fmax(results->worst.worst, greys.worst),
                                        fmax(results->worst.light, 1 - greys.light)};
    results->mean += (greys.mean - results->mean) / ++results->runs;
    results->readings = fmax(results->readings, (double)theatre->readings);
    results->failed += status != STATUS_OK;
    theatre_free(theatre);
}

static void calibrate_greys(unsigned count)
{
    static const char *const models[] = {"RS45", "RS520", "NX7", "NZ8", "NZ800"};
    static const struct {
        const char *name;
        double mean, worst, readings;
    } rooms[] = {{"clean room", 0.3, 0.8, 95},
                 {"real room", 0.4, 1.2, 120},
                 {"one late patch", 0.3, 1, 120},
                 {"one reading 10 % high", 0.3, 1, 120}};
    for (enum room_kind kind = 0; kind < COUNT_OF(rooms); kind++) {
        struct results results = {0};
        const char *room = rooms[kind].name;
        /* Each display has its fault at another reading, and no run has more readings than there
         * are displays. */
        for (size_t model = 0; model < COUNT_OF(models); model++)
            for (unsigned seed = 1; seed <= count; seed++)
                calibrate_once(&results, models[model], seed, kind, (seed + 17 * model) % 100 + 1);
        figure(phrase_of("%s: mean grey error, over %g runs", room, results.runs).text,
               results.mean, "dE", rooms[kind].mean);
        figure(phrase_of("%s: mean grey error, on the worst display", room).text,
               results.worst.mean, "dE", rooms[kind].mean);
        figure(phrase_of("%s: worst grey on any display", room).text, results.worst.worst, "dE",
               rooms[kind].worst);
        figure(phrase_of("%s: light lost of what D65 allows, at most", room).text,
               100 * results.worst.light, "%", 3);
        figure(phrase_of("%s: readings, at most", room).text, results.readings, "",
               rooms[kind].readings);
        figure(phrase_of("%s: runs that did not exit 0", room).text, results.failed, "", 0);
    }
}

static void calibrate_colors(unsigned count)
{
    double corner = 0, pictures = 0, readings = 0;
    size_t reached = 0;
    for (unsigned run = 0; run < 2 * count; run++) {
        const bool real = run % 2;
        struct theatre *theatre = theatre_new("NZ8", BY_LAN, 1 + run / 2);
        if (real)
            theatre_make_real(theatre);
        assert_ok(theatre->rig, "calibrate --gamut bt709");
        if (real)
            pictures = fmax(pictures, judge_pictures(&theatre->display));
        else
            corner = fmax(corner, judge_colors(&theatre->display, &reached));
        readings = fmax(readings, (double)theatre->readings);
        theatre_free(theatre);
    }
    figure(phrase_of("--gamut, clean room: worst of %zu corners in reach", reached).text, corner,
           "dE", 1);
    figure("--gamut, real room: mean of sweeps and ColorChecker, on the worst display", pictures,
           "dE", 1);
    figure("--gamut: readings, at most", readings, "", NAN);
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
        /* A selector is asked anew in each run, and these leave one or two unanswered. */
        note_extreme(has_word("x30 x35 x500 z1", catalog_models[i].series) ? &unsure : &later,
                     trips, model);
        if (getenv("DILA_TRACE") || has_word("X30 X770R NZ8 NZ800", model)) {
            figure(phrase_of("first snapshot of an %s, %g values", model, values_in("s")).text,
                   seconds, "s", 40);
            figure("the third to eighth, in round trips per (values + 10)", trips, "x", NAN);
        }
        rig_free(rig);
    }
    figure(phrase_of("slowest first snapshot of any model (%s)", first.model).text, first.value,
           "s", 40);
    figure(phrase_of("most round trips from the third on (%s)", later.model).text, later.value, "x",
           1.2);
    figure(phrase_of("the same on x30, x35, x500 and z1, which miss that goal (%s)", unsure.model)
               .text,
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
    const unsigned displays = argc > 1 ? (unsigned)strtoul(argv[1], NULL, 10) : 100;
    calibrate_greys(displays);
    calibrate_colors(displays);
    return scratch_leave(NULL);
}
