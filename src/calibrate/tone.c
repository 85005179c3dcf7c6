/* The grey scale of a projector whose tables cannot be used. */
#include "calibrate/run.h"
#include "calibrate/search.h"

#define TONE "tone, the dark and bright levels and the offsets"

bool tone_fit(struct run *run)
{
    static const char *const families[] = {"tone", "dark-level", "bright-level", "offset"};
    static const int codes[SEARCH_PATCHES] = {31, 64, 115, 166, 217};
    struct controls controls = {0};
    double error;
    for (size_t i = 0; i < COUNT_OF(families); i++)
        if (controls_add_colors(run->job, families[i], &controls) == PLACE_LOST)
            return false;
    if (!controls.count) {
        run_note_unused(run, TONE, "they cannot be read on this projector");
        return true;
    }
    /* An offset above 0 lifts black. */
    struct positions start = controls.now;
    for (size_t i = 0; i < controls.count; i++)
        if (starts_with(controls.items[i].setting->name, "offset-"))
            start.of[i] = LESSER(start.of[i], controls.high.of[i] = 0);
    if (controls_move(run->job, &controls, start) == PLACE_LOST)
        return false;
    struct search_goal goal = {run_yardstick(run), .count = SEARCH_PATCHES};
    for (size_t i = 0; i < SEARCH_PATCHES; i++)
        goal.patches[i] = patch_grey(codes[i] / 255.0);
    progress_plan(run->job->progress, search_length(controls.count, goal.count),
                  loop_now(run->job->projector->loop));
    const enum search_result result = search_run(run->meter_job, &controls, &goal, &error);
    if (result == SEARCH_INERT)
        run_note_unused(run, TONE, "the light did not follow them");
    run->meter_job->black.count = 0;
    return result != SEARCH_FAILED;
}
