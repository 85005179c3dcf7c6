/* Colour management. For each colour, it learns what each control does to CIELAB, goes where that
 * promises the least error, and corrects what it learned by what it then reads. */
#include "calibration/controls.h"

#include <math.h>
#include <string.h>

/* In CIEDE2000. */
#define NEAR_ENOUGH 0.3
#define WORTH_A_MOVE 0.1
#define NO_EFFECT 0.5
#define WORTH_TELLING 1.5
enum { PROBE_STEPS = 5, ROUNDS = 3, MOVES_IN_A_ROUND = 4 };

struct search {
    struct meter_job *meter_job;
    struct controls *controls;
    const struct hue *hue;
    struct triple white, wanted;
    struct point {
        struct positions at;
        struct triple lab;
        double error;
    } last, best;
    struct matrix effect; /* a column for a step of each control */
};

static struct triple steps_between(struct positions from, struct positions to)
{
    return (struct triple){{to.of[0] - from.of[0], to.of[1] - from.of[1], to.of[2] - from.of[2]}};
}

static bool visit(struct search *search, struct positions at)
{
    struct triple light;
    if (!controls_try(search->meter_job, search->controls, at, search->hue->patch, search->white,
                      &light))
        return false;
    const struct triple lab = light_lab(light, search->white);
    search->last = (struct point){at, lab, lab_difference(search->wanted, lab)};
    if (search->last.error < search->best.error)
        search->best = search->last;
    return true;
}

/* Downwards where there is room: there is little to gain above the panel's own colours. */
static bool learn(struct search *search)
{
    double most = 0;
    for (size_t i = 0; i < 3; i++) {
        const struct point from = search->last;
        struct positions at = from.at;
        int steps = at.of[i] - PROBE_STEPS < search->controls->low ? PROBE_STEPS : -PROBE_STEPS;
        at.of[i] += steps;
        if (!visit(search, at))
            return false;
        matrix_set_column(&search->effect, i,
                          triple_scale(triple_add(search->last.lab, from.lab, -1), 1.0 / steps));
        most = fmax(most, lab_difference(from.lab, search->last.lab));
    }
    return most > NO_EFFECT ||
           fail(search->meter_job->job->error, STATUS_UNEXPECTED,
                "the controls of %s do not change it in the readings; is its patch on the screen?",
                search->hue->name);
}

/* The best that is foreseen on a grid around `middle`. Of equals, the nearest. */
static struct point best_around(const struct search *search, struct positions middle, int reach,
                                int pitch)
{
    const struct controls *controls = search->controls;
    struct point best = search->last;
    const int side = 2 * reach + 1;
    for (int cell = 0; cell < side * side * side; cell++) {
        struct point point;
        for (int i = 0, rest = cell; i < 3; i++, rest /= side)
            point.at.of[i] =
                clamp(middle.of[i] + (rest % side - reach) * pitch, controls->low, controls->high);
        const struct triple steps = steps_between(search->last.at, point.at);
        point.lab = triple_add(search->last.lab, matrix_apply(&search->effect, steps), 1);
        point.error = lab_difference(search->wanted, point.lab) + triple_length(steps) / 100;
        if (point.error < best.error)
            best = point;
    }
    return best;
}

/* Broyden's rule: the least change to `effect` that explains the last move. */
static void correct(struct search *search, const struct point *from, const struct point *foreseen)
{
    const struct triple steps = steps_between(from->at, search->last.at),
                        surprise = triple_add(search->last.lab, foreseen->lab, -1);
    double length = triple_length(steps);
    /* Over a short move, the surprise is mostly the meter's noise. */
    for (size_t row = 0; length > 2 && row < 3; row++)
        for (size_t column = 0; column < 3; column++)
            search->effect.of[row][column] +=
                surprise.of[row] * steps.of[column] / (length * length);
}

static bool descend(struct search *search)
{
    for (int moves = 0; moves < MOVES_IN_A_ROUND && search->best.error > NEAR_ENOUGH; moves++) {
        const struct point from = search->last,
                           foreseen =
                               best_around(search, best_around(search, from.at, 7, 3).at, 4, 1);
        if (foreseen.error > search->best.error - WORTH_A_MOVE)
            break;
        if (!visit(search, foreseen.at))
            return false;
        correct(search, &from, &foreseen);
    }
    return true;
}

static bool adjust_hue(struct search *search)
{
    if (!visit(search, search->controls->now))
        return false;
    double before = INFINITY;
    for (int round = 0; round < ROUNDS && search->best.error > 2 * NEAR_ENOUGH &&
                        search->best.error < before - WORTH_A_MOVE;
         round++) {
        before = round ? search->best.error : INFINITY;
        search->last = search->best;
        if (!learn(search) || !descend(search))
            return false;
    }
    if (search->best.error > WORTH_TELLING)
        job_tell(
            search->meter_job->job,
            "%s comes no nearer than an error of %.1f: it is beyond this display or its controls",
            search->hue->name, search->best.error);
    return controls_move(search->meter_job->job, search->controls, search->best.at);
}

static bool read_controls(struct job *job, unsigned how, const struct hue *hue,
                          struct controls *controls)
{
    const struct phrase names[] = {phrase_of("cms-%s-saturation", hue->name),
                                   phrase_of("cms-%s-hue", hue->name),
                                   phrase_of("cms-%s-brightness", hue->name)};
    return controls_read(job, names, how, controls);
}

/* The value that switches it on without choosing a bank for the user, or NULL. */
static const struct choice *plain_on(const struct job *job, const struct item *toggle)
{
    const struct choice *choice = NULL;
    while ((choice = choice_after(toggle->value.row, &job->projector->identity, choice)) &&
           strcmp(choice->name, "on") != 0)
        continue;
    return choice;
}

static bool is_on(const struct job *job, const struct item *toggle)
{
    return choice_enables(value_text(&toggle->value, &job->projector->identity).text);
}

bool gamut_check(struct job *job, unsigned how, struct item *toggle)
{
    *toggle = (struct item){setting_named("color-management")};
    if (!setting_is_offered(toggle->setting, &job->projector->identity))
        return fail_lacking(&job->projector->identity, "color-management", job->error);
    if (place_read_one(job, &(struct place){0}, toggle, how) != PLACE_DONE) {
        error_prefix(job->error, "--gamut needs color-management: ");
        return false;
    }
    return is_on(job, toggle) || plain_on(job, toggle) ||
           fail(job->error, STATUS_UNEXPECTED,
                "--gamut needs a custom bank of colour management: \"set color-management "
                "custom-1\"");
}

bool gamut_adjust(struct meter_job *meter_job, unsigned how, const struct item *toggle,
                  const struct yardstick *yardstick)
{
    struct job *job = meter_job->job;
    if (!is_on(job, toggle)) {
        const struct value on = value_of_choice(toggle->value.row, plain_on(job, toggle));
        if (place_write(job, &toggle->place, &on, INTENT_TENTATIVE) != PLACE_DONE)
            return false;
    }
    /* The primaries come first, since a projector may make its secondaries out of them. */
    for (const struct hue *hue = hues; hue < hues + HUES; hue++) {
        struct controls controls;
        struct search search = {meter_job,
                                &controls,
                                hue,
                                yardstick->white,
                                light_lab(yardstick_light(yardstick, hue->patch), yardstick->white),
                                .best.error = INFINITY};
        if (!read_controls(job, how, hue, &controls) || !adjust_hue(&search))
            return false;
    }
    return true;
}
