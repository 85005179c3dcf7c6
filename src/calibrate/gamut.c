/* Colour management. Pictures have few pure colours, so each hue is fitted at 75 % saturation as
 * well as at its corner. */
#include "calibrate/run.h"
#include "calibrate/search.h"
#include "color/patches.h"

#include <string.h>

#define COLOR_MANAGEMENT "colour management"
/* In CIEDE2000. */
#define WORTH_TELLING 2.0

static const struct choice *choice_named(const struct run *run, const char *name)
{
    const struct choice *choice = NULL;
    while ((choice = choice_after(run->color_management.value.row, &run->job->projector->identity,
                                  choice)) &&
           strcmp(choice->name, name) != 0)
        continue;
    return choice;
}

static bool was_on(const struct run *run)
{
    return choice_enables(
        value_text(&run->color_management.value, &run->job->projector->identity).text);
}

bool gamut_prepare(struct run *run)
{
    struct job *job = run->job;
    struct item *toggle = &run->color_management;
    *toggle = (struct item){setting_named("color-management")};
    if (!run->meter_job->aim.gamut)
        return true;
    const enum place_result result =
        setting_is_offered(toggle->setting, &job->projector->identity)
            ? place_read_one(job, &(struct place){0}, toggle, HOW_UNNAMED)
            : PLACE_REFUSED;
    /* "on" is the one value that chooses no bank for the user. */
    if (result == PLACE_DONE && (was_on(run) || choice_named(run, "on")))
        run->color_state = CONTROL_READ;
    else if (result == PLACE_DONE && choice_named(run, "custom-1"))
        return fail(job->error, STATUS_UNEXPECTED,
                    "--gamut needs a custom bank of colour management, which is overwritten: \"set "
                    "color-management custom-1\"");
    else
        run_note_unused(run, COLOR_MANAGEMENT, "it cannot be set on this projector");
    return result != PLACE_LOST;
}

/* With no name, back to what it was. */
static enum place_result switch_to(struct run *run, const char *name)
{
    const struct item *toggle = &run->color_management;
    const struct choice *choice = name ? choice_named(run, name) : NULL;
    const struct value value = choice ? value_of_choice(toggle->value.row, choice) : toggle->value;
    return place_write(run->job, &toggle->place, &value, INTENT_TENTATIVE);
}

/* The projector's own primaries, with colour management out of the way. */
static bool find_reach(struct run *run)
{
    struct meter_job *meter_job = run->meter_job;
    struct gamut reach = {"own", "own"};
    if (run->color_state == CONTROL_READ && switch_to(run, "off") == PLACE_LOST)
        return false;
    for (size_t color = 0; color < COLORS; color++) {
        struct measurement read;
        if (!meter_job_read(meter_job, hues[color].patch, &read))
            return false;
        if (!light_chromaticity(read.light, &reach.primaries[color]) ||
            chromaticity_distance(reach.primaries[color], meter_job->aim.white) < 0.15)
            return meter_job_fail_unfollowed(meter_job, &read, "white earlier", meter_job->white);
    }
    meter_job->aim.reach = run->calibration->before.aim.reach = reach;
    return true;
}

static enum search_result adjust_hue(struct run *run, const struct hue *hue)
{
    static const char *const kinds[] = {"saturation", "hue", "brightness"};
    const struct aim *aim = &run->meter_job->aim;
    struct controls controls = {0};
    double error;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        const enum place_result result =
            controls_add(run->job, phrase_of("cms-%s-%s", hue->name, kinds[i]).text, &controls);
        if (result != PLACE_DONE)
            return result == PLACE_LOST ? SEARCH_FAILED : SEARCH_INERT;
    }
    const struct search_goal goal = {
        run_yardstick(run), {patch_of_hue(aim, hue, 1), patch_of_hue(aim, hue, 0.75)}, 2};
    const enum search_result result = search_run(run->meter_job, &controls, &goal, &error);
    if (result == SEARCH_DONE && error > WORTH_TELLING)
        job_tell(run->job, "%s comes no nearer than an error of %.1f with its controls", hue->name,
                 error);
    return result;
}

bool gamut_adjust(struct run *run)
{
    if (!find_reach(run))
        return false;
    if (run->color_state != CONTROL_READ)
        return true;
    const enum place_result switched = switch_to(run, was_on(run) ? NULL : "on");
    if (switched == PLACE_LOST)
        return false;
    run->color_state = CONTROL_UNUSED;
    /* The primaries come first, since a projector may make its secondaries out of them. */
    for (const struct hue *hue = hues; switched == PLACE_DONE && hue < hues + HUES; hue++) {
        const enum search_result result = adjust_hue(run, hue);
        if (result == SEARCH_FAILED)
            return false;
        if (result == SEARCH_DONE)
            run->color_state = CONTROL_PROVED;
    }
    if (run->color_state == CONTROL_PROVED)
        return true;
    run_note_unused(run, COLOR_MANAGEMENT, "the light did not follow it");
    return switch_to(run, NULL) == PLACE_DONE;
}
