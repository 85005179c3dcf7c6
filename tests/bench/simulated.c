/* The figures that need no real clock: calibration over seeded displays, and what a snapshot costs
 * in round trips. Each line is a name, a value, a unit and the most that it may be, for bench.py.
 */
#include "format/own/snapshot.h"
#include "sim/weather.h"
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

static void calibrate_greys(unsigned first, unsigned count)
{
    static const char *const models[] = {"RS45", "RS520", "NX7", "NZ8", "NZ800"};
    static const struct {
        const char *name;
        double mean, worst, readings;
    } rooms[] = {{"clean room", 0.3, 0.8, 130},
                 {"real room", 0.4, 1.2, 130},
                 {"one late patch", 0.3, 1, 130},
                 {"one reading 10 % high", 0.3, 1, 130}};
    for (enum room_kind kind = 0; kind < COUNT_OF(rooms); kind++) {
        struct results results = {0};
        const char *room = rooms[kind].name;
        /* Each display has its fault at another reading, and no run has more readings than there
         * are displays. */
        for (size_t model = 0; model < COUNT_OF(models); model++)
            for (unsigned seed = first; seed < first + count; seed++)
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

static void calibrate_colors(unsigned first, unsigned count)
{
    double corner = 0, pictures = 0, readings = 0;
    size_t reached = 0;
    for (unsigned run = 0; run < 2 * count; run++) {
        const bool real = run % 2;
        struct theatre *theatre = theatre_new("NZ8", BY_LAN, first + run / 2);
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

static void calibrate_as_found(unsigned first, unsigned count)
{
    struct judgement worst = {0};
    double faults = 0, fit = 0, fit_successes = 0, successes = 0, mean = 0, readings = 0, time = 0;
    for (unsigned seed = first; seed < first + count; seed++) {
        const struct found_room room = room_draw(seed);
        struct theatre *theatre = room.theatre;
        theatre->rig->sim.latency = MS(90);
        theatre->room.reading_time = SECONDS(2);
        const struct verdict verdict = room_calibrate(&room);
        const struct judgement *greys = &verdict.greys;
        const double ratio = in_seconds(theatre->rig->took) / 2 / (double)theatre->readings;
        if (verdict.fault || (getenv("DILA_TRACE") && verdict.succeeded))
            fprintf(stderr,
                    "room %u: %s: %.2f %.2f contrast %.3f, %zu readings, x%.2f, knock %zu, clipped "
                    "%d, lit %d: %s\n",
                    seed, verdict.fault ? verdict.fault : "right", greys->mean, greys->worst,
                    greys->contrast, theatre->readings, ratio, theatre->room.knocked_at,
                    room.is_clipped, room.is_lit,
                    verdict.succeeded ? "" : theatre->rig->error.text);
        faults += verdict.fault != NULL;
        fit += !verdict.must_stop;
        fit_successes += !verdict.must_stop && verdict.succeeded;
        if (verdict.succeeded) {
            mean += (greys->mean - mean) / ++successes;
            worst =
                (struct judgement){fmax(worst.mean, greys->mean), fmax(worst.worst, greys->worst),
                                   .contrast = fmax(worst.contrast, 1 - greys->contrast)};
            readings = fmax(readings, (double)theatre->readings);
            time = fmax(time, ratio);
        }
        theatre_free(theatre);
    }
    figure(phrase_of("%u rooms as found: runs that broke a rule", count).text, faults, "", 0);
    figure(phrase_of("as found: of %g with nothing to stop for, no exit 0", fit).text,
           100 - 100 * fit_successes / fit, "%", 2);
    figure(phrase_of("as found: mean grey error, over %g with exit 0", successes).text, mean, "dE",
           0.5);
    figure("as found: mean grey error, in the worst room", worst.mean, "dE", 0.5);
    figure("as found: worst grey in any room", worst.worst, "dE", 1.5);
    figure("as found: contrast lost of what D65 allows, at most", 100 * worst.contrast, "%", 5);
    figure("as found: readings, at most", readings, "", 130);
    figure("as found: the whole job against its readings alone, at most", time, "x", 1.2);
}

static void calibrate_hdr(unsigned first, unsigned count)
{
    double greys = 0, pictures = 0, area_lost = 0, failed = 0;
    for (unsigned seed = first; seed < first + count; seed++) {
        struct theatre *theatre = theatre_new("NZ8", BY_LAN, seed);
        theatre_make_real(theatre);
        weather_set_signal(&theatre->rig->sim, SIM_SIGNAL_PQ);
        const double found = judge_area(&theatre->display);
        const enum status status = rig_run(theatre->rig, CALIBRATE_HDR);
        /* The right tables alone widen the gamut, so what colour management costs of that counts
         * too. */
        theatre->display.inert_color_management = true;
        const double area = fmax(found, judge_area(&theatre->display));
        theatre->display.inert_color_management = false;
        const double own[] = {judge_greys(&theatre->display, JUDGE_PQ).mean,
                              judge_hdr_pictures(&theatre->display),
                              100 - 100 * judge_area(&theatre->display) / area};
        if (getenv("DILA_TRACE"))
            fprintf(stderr, "hdr %u: %.2f %.2f %.1f, %zu readings %s\n", seed, own[0], own[1],
                    own[2], theatre->readings, status ? theatre->rig->error.text : "");
        failed += status != STATUS_OK;
        greys = fmax(greys, own[0]);
        pictures = fmax(pictures, own[1]);
        area_lost = fmax(area_lost, own[2]);
        theatre_free(theatre);
    }
    figure("PQ in BT.2020: mean grey error, on the worst display", greys, "dE", 0.6);
    figure("PQ in BT.2020: mean of sweeps and ColorChecker in reach, on the worst display",
           pictures, "dE", 1.5);
    figure("PQ in BT.2020: area of the gamut lost, at most", area_lost, "%", 3);
    figure("PQ in BT.2020: runs that did not exit 0", failed, "", NAN);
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
    figure(phrase_of("the same on x30, x35, x500 and z1, which have silent selectors (%s)",
                     unsure.model)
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
    /* "simulated rooms FIRST COUNT" runs one part, on other seeds. */
    const char *part = argc > 1 ? argv[1] : "";
    const unsigned first = argc > 3 ? (unsigned)strtoul(argv[2], NULL, 10) : 0,
                   count = argc > 3 ? (unsigned)strtoul(argv[3], NULL, 10) : 0;
    if (starts_with("snapshots", part)) {
        snapshot_every_model();
        snapshot_all_modes();
    }
    if (starts_with("greys", part))
        calibrate_greys(first ? first : 1, count ? count : 100);
    if (starts_with("colors", part))
        calibrate_colors(first ? first : 1, count ? count : 100);
    if (starts_with("rooms", part))
        calibrate_as_found(first ? first : 100001, count ? count : 2000);
    if (starts_with("hdr", part))
        calibrate_hdr(first ? first : 100001, count ? count : 100);
    return scratch_leave(NULL);
}
