/* The gamma tables. Each is written for its proof, roughly from the first survey so that the next
 * readings fall where they are needed, for white balance if there are no gains, and finely. That
 * leaves one write of five for putting it back. */
#include "calibrate/run.h"
#include "calibrate/scan.h"
#include "catalog/rule.h"

#include <math.h>
#include <stdlib.h>

#define TABLES "the gamma tables"
#define PROOF_DRIVE 0.8
enum { LEAST_TOP = 255 };

/* Gives its last entry, or 0 unless it rises from low to high without a step back. */
static int top_if_rising(const int points[GAMMA_POINTS])
{
    for (size_t i = 1; i < GAMMA_POINTS; i++)
        if (points[i] < points[i - 1])
            return 0;
    return points[0] < points[GAMMA_POINTS - 1] / 4 ? points[GAMMA_POINTS - 1] : 0;
}

static struct curve rescaled(const struct curve *curve, struct triple factors)
{
    struct curve scaled;
    for (size_t color = 0; color < COLORS; color++)
        for (size_t i = 0; i < GAMMA_POINTS; i++)
            scaled.points[color][i] = (int)lround(curve->points[color][i] * factors.of[color]);
    return scaled;
}

/* Where no source gives the scale, it is the highest entry, which is never exceeded. */
static bool find_scale(struct run *run)
{
    const struct curve *found = &run->tables.curve;
    bool rising = true;
    for (size_t color = 0; color < COLORS; color++) {
        const int top = top_if_rising(found->points[color]);
        rising = rising && top;
        run->table_top = GREATER(run->table_top, top);
    }
    if (rising && curve_is_in_range(found) &&
        setting_layout_is_known(curve_setting(0), &run->job->projector->identity))
        run->table_top = GAMMA_TOP;
    return rising && run->table_top >= LEAST_TOP;
}

bool gamma_prepare(struct run *run)
{
    struct job *job = run->job;
    const struct identity *identity = &job->projector->identity;
    if (!setting_is_offered(curve_setting(0), identity)) {
        run_note_unused(run, TABLES, "this model has none");
        return true;
    }
    if (rule_value(RULE_SPOILS, curve_setting(0)->name, identity) && !run->calibration->force) {
        run_note_unused(run, TABLES,
                        "writing one has spoiled the picture on this series; --force tries them");
        return true;
    }
    const enum place_result result = tables_read(job, HOW_SURELY, &run->tables);
    if (result == PLACE_LOST)
        return false;
    if (!place_has_tables(&run->tables.colors[0].place, identity, job->error)) {
        error_append(job->error, "; calibrate overwrites that bank, after a backup");
        return false;
    }
    if (result == PLACE_REFUSED || !find_scale(run)) {
        run_note_unused(run, TABLES,
                        result == PLACE_REFUSED ? "no answer"
                                                : "they do not read as rising curves");
        return true;
    }
    run->table_state = CONTROL_READ;
    run->loaded = rescaled(&run->tables.curve, patch_grey((double)GAMMA_TOP / run->table_top));
    return tables_input_level(job, &run->meter_job->aim.transfer.level) != READ_LOST;
}

static bool load(struct run *run, const struct curve *curve)
{
    const struct curve own = rescaled(curve, patch_grey((double)run->table_top / GAMMA_TOP));
    run->loaded = *curve;
    return tables_write(run->job, &run->tables, &own) == PLACE_DONE;
}

static enum place_result lower_table(struct run *run, size_t color)
{
    struct triple factors = patch_grey(1);
    for (size_t i = 0; i <= color; i++)
        factors.of[i] = PROOF_DRIVE;
    const struct curve lowered = rescaled(&run->tables.curve, factors);
    return tables_write(run->job, &run->tables, &lowered);
}

/* An offset only costs contrast where a table does its work. */
static bool clear_offsets(struct run *run)
{
    struct controls offsets = {0};
    enum place_result result = controls_add_colors(run->job, "offset", &offsets);
    if (result == PLACE_DONE && (offsets.now.of[0] || offsets.now.of[1] || offsets.now.of[2])) {
        run->meter_job->black.count = 0;
        result = controls_move(run->job, &offsets, (struct positions){{0}});
    }
    return result != PLACE_LOST;
}

bool gamma_prove(struct run *run)
{
    /* Any gamma from 1 to 4 lies between these. */
    static const struct dimming dimming = {lower_table, 0.17, 0.62};
    const struct survey *before = &run->calibration->before;
    struct triple lost;
    struct curve curve;
    if (run->table_state != CONTROL_READ)
        return true;
    const enum place_result result = prove_colors(run, &dimming, &lost);
    run->table_state = result == PLACE_DONE ? CONTROL_PROVED : CONTROL_UNUSED;
    if (result == PLACE_REFUSED) {
        run_note_unused(run, TABLES, "the light did not follow them");
        return tables_write(run->job, &run->tables, &run->tables.curve) == PLACE_DONE;
    }
    if (result == PLACE_LOST)
        return false;
    for (size_t color = 0; color < COLORS; color++)
        run->top_gammas.of[color] = log(1 - lost.of[color]) / log(PROOF_DRIVE);
    if (!fit_curve(before,
                   &(struct fit){&run->loaded, run->primaries, true, -1, -1,
                                 meter_job_noise(run->meter_job)},
                   &curve))
        curve_straight(&curve, before->aim.transfer.level);
    return load(run, &curve) && clear_offsets(run);
}

static bool balance_by_tables(struct run *run)
{
    struct triple factors = colors_suffice_for(run, run->meter_job->white);
    const double weakest = triple_least(factors);
    for (size_t color = 0; color < COLORS; color++)
        factors.of[color] = pow(fmin(LIGHT_TO_SPARE * weakest / factors.of[color], 1),
                                1 / run->top_gammas.of[color]);
    const struct curve balanced = rescaled(&run->loaded, factors);
    return load(run, &balanced) && meter_job_read_white(run->meter_job);
}

static size_t passes(const struct run *run)
{
    return run_is_noisy(run) ? 2 : 1;
}

static size_t pass_length(const struct run *run, size_t pass)
{
    return run->meter_job->points + pass * run->meter_job->points / 3;
}

size_t gamma_fit_length(const struct run *run)
{
    return pass_length(run, 0) + (passes(run) > 1 ? pass_length(run, 1) : 0);
}

/* Signals that 8 bits can carry, since a source may round them without saying so. They end where
 * the table does, as a PQ curve's is flat from half way. A second pass reads more of the bright
 * greys, in which noise shows most. */
static size_t choose_signals(const struct run *run, size_t pass, double *signals)
{
    const size_t points = pass_length(run, pass);
    const enum input_level level = run->meter_job->aim.transfer.level;
    const double full = curve_drive(&run->loaded, 1, level, 1);
    int top = 255;
    size_t count = 1;
    while (top > 32 && curve_drive(&run->loaded, 1, level, (top - 1) / 255.0) > 0.995 * full)
        top--;
    signals[0] = 0;
    for (size_t i = 1; i + 1 < points; i++) {
        signals[count] = round(pow((double)i / (double)(points - 1), pass ? 0.5 : 1) * top) / 255;
        count += signals[count] > signals[count - 1] && signals[count] < 1;
    }
    signals[count] = 1;
    return count + 1;
}

/* Under the floor of the noise, X and Z tell as much of black's brightness as Y does. */
static double black_to_aim_at(const struct meter_job *meter_job)
{
    const struct triple black = meter_job->black.mean, usual = light_of(D65, 1);
    if (!meter_job->black.count || meter_job_noise(meter_job).floor < 0.1 * light_nits(black))
        return -1;
    return fmax(black.of[0] + black.of[1] + black.of[2], 0) /
           (usual.of[0] + usual.of[1] + usual.of[2]);
}

/* The lamp may have drifted between the passes, so the greys of the first are brought to the level
 * of the second. */
static void join_passes(struct survey *survey, size_t second, struct triple black)
{
    const double factor = triple_length(survey->items[survey->count - 1].light) /
                          triple_length(survey->items[second - 1].light);
    for (size_t i = 0; i < second; i++)
        survey->items[i].light = i ? triple_scale(survey->items[i].light, factor) : black;
}

bool gamma_fit(struct run *run)
{
    struct meter_job *meter_job = run->meter_job;
    struct survey survey = {meter_job->aim};
    struct curve curve;
    double *signals = allocate(pass_length(run, 1) * sizeof *signals);
    bool ok = run->gain_state == CONTROL_PROVED || balance_by_tables(run);
    const struct triple first_white = meter_job->white;
    for (size_t pass = 0, count = passes(run); ok && pass < count; pass++) {
        const size_t earlier = survey.count;
        ok = scan_greys(meter_job, signals, choose_signals(run, pass, signals), &survey);
        if (ok && pass)
            join_passes(&survey, earlier, meter_job->black.mean);
    }
    if (ok && !meter_job->instruments->by_hand)
        survey_append(&survey, (struct measurement){
                                   patch_grey(1),
                                   triple_scale(first_white, triple_length(meter_job->white) /
                                                                 triple_length(first_white)),
                                   .repeats = 1});
    const struct fit fit = {&run->loaded, run->primaries,
                            false,        black_to_aim_at(meter_job),
                            -1,           meter_job_noise(meter_job)};
    ok = ok &&
         (fit_curve(&survey, &fit, &curve) ||
          fail(run->job->error, STATUS_UNEXPECTED,
               "one of the colours does not rise along the grey scale")) &&
         load(run, &curve);
    free(signals);
    survey_free(&survey);
    return ok;
}
