/* Colour management. Each hue is fitted on its two most saturated steps that the projector can
 * show. A corner beyond its reach stays at the edge. */
#include "calibrate/run.h"
#include "calibrate/search.h"
#include "color/patches.h"
#include "color/reach.h"

#include <string.h>

#define COLOR_MANAGEMENT "colour management"
/* In CIEDE2000. */
#define WORTH_TELLING 2.0
/* As a share of the gamut's area. Less may be noise. */
#define WORTH_PUSHING 1.02
/* A saturation. The measured edge cannot tell it from the corner itself. */
#define NEARLY_THE_CORNER 0.98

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

static bool read_primary(struct run *run, size_t color, struct gamut *gamut)
{
    struct meter_job *meter_job = run->meter_job;
    struct aim widest = meter_job->aim;
    struct measurement read;
    widest.gamut = aim_container(&widest);
    return meter_job_read(meter_job, patch_of_hue(&widest, &hues[color], 1), &read) &&
           ((light_chromaticity(read.light, &gamut->primaries[color]) &&
             chromaticity_distance(gamut->primaries[color], meter_job->aim.white) >= 0.15) ||
            meter_job_fail_unfollowed(meter_job, &read, "white earlier", meter_job->white));
}

static bool is_in_reach(const struct run *run, const struct hue *hue, double saturation)
{
    const struct yardstick yardstick = run_yardstick(run);
    const struct measurement wanted = {patch_of_hue(&run->meter_job->aim, hue, saturation)};
    return yardstick_grade(&yardstick, &wanted).is_judged;
}

/* A colour profile may keep a primary inside what the projector can show. */
static bool push_primary(struct run *run, size_t color)
{
    struct gamut *reach = &run->meter_job->aim.reach, pushed = *reach;
    const struct gamut *widest = &gamuts[GAMUT_BT2020];
    struct controls control = {0};
    enum place_result result =
        controls_add(run->job, phrase_of("cms-%s-saturation", hues[color].name).text, &control);
    if (result == PLACE_DONE)
        result = controls_move(run->job, &control, control.high);
    if (result != PLACE_DONE)
        return result != PLACE_LOST;
    if (!read_primary(run, color, &pushed))
        return false;
    if (reach_coverage(&pushed, widest) > WORTH_PUSHING * reach_coverage(reach, widest))
        *reach = pushed;
    return controls_move(run->job, &control, control.found) == PLACE_DONE;
}

/* The projector's own primaries, with colour management out of the way. Leaves that on. */
static enum place_result find_reach(struct run *run)
{
    struct aim *aim = &run->meter_job->aim;
    struct gamut reach = {"own", "own"};
    bool short_of_aim = false;
    if (run->color_state == CONTROL_READ && switch_to(run, "off") == PLACE_LOST)
        return PLACE_LOST;
    for (size_t color = 0; color < COLORS; color++)
        if (!read_primary(run, color, &reach))
            return PLACE_LOST;
    aim->reach = reach;
    for (size_t i = 0; i < HUES; i++)
        short_of_aim |= !is_in_reach(run, &hues[i], 1);
    const enum place_result result = run->color_state == CONTROL_READ
                                         ? switch_to(run, was_on(run) ? NULL : "on")
                                         : PLACE_REFUSED;
    for (size_t color = 0; result == PLACE_DONE && short_of_aim && color < COLORS; color++)
        if (!push_primary(run, color))
            return PLACE_LOST;
    run->calibration->before.aim.reach = aim->reach;
    return result;
}

static enum search_result adjust_hue(struct run *run, const struct hue *hue)
{
    enum { SATURATION, HUE, BRIGHTNESS, KINDS };
    static const char *const kinds[KINDS] = {"saturation", "hue", "brightness"};
    struct controls controls = {0};
    struct search_goal goal = {run_yardstick(run)};
    double error;
    for (size_t i = 0; i < KINDS; i++) {
        const enum place_result result =
            controls_add(run->job, phrase_of("cms-%s-%s", hue->name, kinds[i]).text, &controls);
        if (result != PLACE_DONE)
            return result == PLACE_LOST ? SEARCH_FAILED : SEARCH_INERT;
    }
    const bool reaches_corner = is_in_reach(run, hue, NEARLY_THE_CORNER);
    for (int step = SATURATIONS; step && goal.count < 2; step--)
        if (reaches_corner || is_in_reach(run, hue, (double)step / SATURATIONS) ||
            (step == 1 && !goal.count))
            goal.patches[goal.count++] =
                patch_of_hue(&run->meter_job->aim, hue, (double)step / SATURATIONS);
    /* Any other colour that goes into a primary at the edge, by either control, costs gamut. */
    if (!reaches_corner) {
        struct positions start = controls.now;
        start.of[SATURATION] = GREATER(start.of[SATURATION], controls.low.of[SATURATION] = 0);
        if (hue < hues + COLORS)
            start.of[HUE] = controls.low.of[HUE] = controls.high.of[HUE] = 0;
        if (controls_move(run->job, &controls, start) != PLACE_DONE)
            return SEARCH_FAILED;
    }
    const enum search_result result = search_run(run->meter_job, &controls, &goal, &error);
    if (result == SEARCH_DONE && error > WORTH_TELLING)
        job_tell(run->job, "%s comes no nearer than an error of %.1f with its controls", hue->name,
                 error);
    return result;
}

bool gamut_adjust(struct run *run)
{
    const enum place_result switched = find_reach(run);
    if (switched == PLACE_LOST || run->color_state != CONTROL_READ)
        return switched != PLACE_LOST;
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
