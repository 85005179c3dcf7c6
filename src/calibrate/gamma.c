/* The gamma tables. Each is written for its proof, roughly so that the next readings fall where
 * they are needed, for white balance if there are no gains, and finely. That leaves one write of
 * five for putting it back. */
#include "calibrate/ends.h"
#include "calibrate/run.h"
#include "calibrate/scan.h"

#include <math.h>
#include <stdlib.h>

#define TABLES "the gamma tables"
#define PROOF_DRIVE 0.8
/* Green's proof lowers the entries below WHITE_BETWEEN by this much more, which shows on which side
 * of it white lies: at 235, or at 255. */
#define FURTHER_DRIVE 0.75
/* What a black that the meter cannot see is taken to be, as a share of white. These projectors are
 * sold with 15,000:1 to 150,000:1. */
#define UNSEEN_BLACK 5e-5
enum { LEAST_TOP = 255, WHITE_BETWEEN = 245 };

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

/* Where no source gives the scale, it is the highest entry. A table may have been left a little
 * short of a whole number of bits, so that is tried, and the light has to follow. */
static bool find_scale(struct run *run)
{
    const struct curve *found = &run->tables.curve;
    bool rising = true;
    for (size_t color = 0; color < COLORS; color++) {
        const int top = top_if_rising(found->points[color]);
        rising = rising && top;
        run->table_top = GREATER(run->table_top, top);
    }
    const int whole_bits = (int)exp2(ceil(log2(run->table_top + 1))) - 1;
    if (4 * run->table_top > 3 * whole_bits)
        run->table_top = whole_bits;
    if (rising && curve_is_in_range(found) &&
        setting_layout_is_known(curve_setting(0), &run->job->projector->identity))
        run->table_top = GAMMA_TOP;
    return rising && run->table_top >= LEAST_TOP;
}

/* An offset only costs contrast where a table does its work. */
static bool clear_offsets(struct run *run)
{
    struct controls offsets = {0};
    const enum place_result result = controls_add_colors(run->job, "offset", &offsets);
    return (result == PLACE_DONE ? controls_move(run->job, &offsets, (struct positions){{0}})
                                 : result) != PLACE_LOST;
}

bool gamma_prepare(struct run *run)
{
    struct job *job = run->job;
    if (!setup_uses_tables(&run->meter_job->setup)) {
        run_note_unused(
            run, TABLES,
            setting_is_offered(curve_setting(0), &job->projector->identity)
                ? "writing one has spoiled the picture on this series; --force tries them"
                : "this model has none");
        return true;
    }
    const enum place_result result = tables_read(job, HOW_SURELY, &run->tables);
    if (result != PLACE_DONE || !find_scale(run)) {
        if (result != PLACE_LOST)
            run_note_unused(run, TABLES,
                            result == PLACE_REFUSED ? job->error->text
                                                    : "they do not read as rising curves");
        return result != PLACE_LOST;
    }
    run->table_state = CONTROL_READ;
    run->loaded = rescaled(&run->tables.curve, patch_grey((double)GAMMA_TOP / run->table_top));
    /* Where the input level is not told, the meter decides as it does for enhanced. */
    run->meter_job->aim.transfer.level = LEVEL_ENHANCED;
    return tables_input_level(job, &run->meter_job->aim.transfer.level) != READ_LOST &&
           clear_offsets(run);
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
    struct curve lowered = rescaled(&run->tables.curve, factors);
    for (size_t i = 0; color && i < WHITE_BETWEEN; i++)
        lowered.points[1][i] = (int)lround(lowered.points[1][i] * FURTHER_DRIVE);
    return tables_write(run->job, &run->tables, &lowered);
}

/* Into enhanced, video levels have black and white at 16 and 235, and a full range at 0 and 255.
 * The other input levels take video levels only. */
static enum input_level find_ends(struct run *run, enum input_level told)
{
    double *gammas = run->top_gammas.of;
    const double further = 1 + log(FURTHER_DRIVE) / log(PROOF_DRIVE);
    if (gammas[1] <= sqrt(further * gammas[0] * gammas[2]))
        return LEVEL_STANDARD;
    gammas[1] /= further;
    return told == LEVEL_SUPER_WHITE ? told : LEVEL_ENHANCED;
}

static bool judge_ends(struct run *run, enum input_level told)
{
    static const char *const ends[INPUT_LEVELS] = {"0 and 255", "16 and 235", "0 and 234"};
    const enum input_level found = run->meter_job->aim.transfer.level;
    if (told != LEVEL_ENHANCED && found != told)
        return meter_job_object(
            run->meter_job,
            told == LEVEL_SUPER_WHITE
                ? "the patches are clipped: they are of full range, and super-white loses the "
                  "darkest. " ADVICE_IF_CLIPPED
                : "black is lifted: white comes at 235, in place of 255. " ADVICE_IF_LIFTED);
    const struct finding *finding =
        findings_add(&run->meter_job->findings, FINDING_FINE,
                     "black and white lie at %s in the tables%s", ends[found],
                     told != LEVEL_ENHANCED ? ""
                     : found == told        ? ", as for video levels"
                                            : ", so they are right for a full-range source only");
    if (told == LEVEL_ENHANCED)
        job_tell(run->job, "%s", finding->text.text);
    return true;
}

/* White at full drive, as the proof foresees it from the tables that were found. */
static double foreseen_nits(const struct run *run, struct triple white)
{
    const double *gammas = run->top_gammas.of,
                 median =
                     fmax(fmin(gammas[0], gammas[1]), fmin(fmax(gammas[0], gammas[1]), gammas[2]));
    const struct matrix usual = gamut_matrix(&gamuts[GAMUT_P3], D65);
    struct matrix to_shares;
    matrix_invert(&usual, &to_shares);
    struct triple shares = matrix_apply(&to_shares, white);
    for (size_t color = 0; color < COLORS; color++)
        shares.of[color] /=
            pow(fmax(curve_drive(&run->loaded, color, run->meter_job->aim.transfer.level, 1), 0.1),
                median);
    return light_nits(matrix_apply(&usual, shares));
}

/* The nearer the greys are to one colour already, the less an error in the panels' colours costs
 * the fine fit. So the first survey is used, if it was of these tables. */
static bool fit_roughly(const struct run *run, struct curve *curve)
{
    const struct findings *findings = &run->meter_job->findings;
    struct survey before = run->calibration->before;
    for (size_t i = 0; i < findings->count; i++)
        if (findings->of[i].kind == FINDING_SET)
            return false;
    before.aim.transfer.level = run->meter_job->aim.transfer.level;
    return !aim_is_hdr(&before.aim) &&
           light_chromaticity(survey_white(&before), &before.aim.white) &&
           fit_curve(
               &before,
               &(struct fit){&run->loaded, run->primaries, -1, -1, meter_job_noise(run->meter_job)},
               curve);
}

bool gamma_prove(struct run *run)
{
    /* Any gamma from 1 to 4 lies between these. */
    static const struct dimming dimming = {lower_table, 0.17, 0.88};
    struct meter_job *meter_job = run->meter_job;
    const struct triple white = meter_job->white;
    struct triple lost;
    struct curve curve;
    if (run->table_state != CONTROL_READ)
        return true;
    const enum place_result result = prove_colors(run, &dimming, &lost);
    run->table_state = result == PLACE_DONE ? CONTROL_PROVED : CONTROL_UNUSED;
    if (result != PLACE_DONE) {
        meter_job->white = white;
        if (result == PLACE_LOST ||
            tables_write(run->job, &run->tables, &run->tables.curve) != PLACE_DONE ||
            !meter_job_check_white(meter_job))
            return false;
        run_note_unused(run, TABLES, "the light did not follow them");
        return true;
    }
    for (size_t color = 0; color < COLORS; color++)
        run->top_gammas.of[color] = log(1 - lost.of[color]) / log(PROOF_DRIVE);
    const enum input_level told = meter_job->aim.transfer.level;
    meter_job->aim.transfer.level = find_ends(run, told);
    const double foreseen = foreseen_nits(run, white);
    struct transfer transfer = meter_job->aim.transfer;
    transfer.peak = run->calibration->nits > 0 ? run->calibration->nits : 0.85 * foreseen;
    if (!fit_roughly(run, &curve))
        transfer_curve(&transfer, NULL, &curve);
    /* A PQ curve without roll-off, or one for a brighter screen, may end below full drive. */
    struct triple factors;
    for (size_t color = 0; color < COLORS; color++)
        factors.of[color] = (double)GAMMA_TOP / GREATER(curve.points[color][GAMMA_POINTS - 1], 1);
    curve = rescaled(&curve, factors);
    meter_job->black.count *= curve_drive(&run->loaded, 1, transfer.level, 0) <= 0;
    return load(run, &curve) && meter_job_read_white(meter_job) &&
           meter_job_judge_white(meter_job, light_nits(meter_job->white) / foreseen,
                                 0.1 * fabs(log(foreseen / light_nits(white)))) &&
           judge_ends(run, told);
}

static bool balance_by_tables(struct run *run)
{
    struct triple factors = colors_suffice_for(run, run->meter_job->white);
    const size_t weakest = steps_weakest(run);
    const double least = factors.of[weakest];
    for (size_t color = 0; color < COLORS; color++)
        factors.of[color] =
            pow(fmin(LIGHT_TO_SPARE * least / factors.of[color], 1), 1 / run->top_gammas.of[color]);
    const struct curve balanced = rescaled(&run->loaded, factors);
    return load(run, &balanced) && steps_read_white(run, weakest);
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

/* One black for all the readings, with as little of the noise as can be. */
static void settle_black(struct run *run, struct survey *survey)
{
    struct meter_job *meter_job = run->meter_job;
    const bool unseen = light_is_unseen(meter_job->black.mean);
    double doubt, nits = meter_job_black_nits(meter_job, &doubt);
    nits = unseen ? UNSEEN_BLACK * light_nits(meter_job->white) : fmax(nits, doubt / 2);
    for (size_t i = 0; i < survey->count; i++)
        if (survey->items[i].patch.of[0] == 0)
            survey->items[i].light =
                unseen || nits < 10 * doubt ? light_of(D65, nits) : meter_job->black.mean;
    if (unseen) /* the result is judged by the curve that it was made for */
        meter_job->aim.transfer.black = nits;
}

/* The lamp may have drifted between the passes, so the greys of the first are brought to the level
 * of the second. */
static void join_passes(struct survey *survey, size_t second)
{
    const double factor = triple_length(survey->items[survey->count - 1].light) /
                          triple_length(survey->items[second - 1].light);
    for (size_t i = 0; i < second; i++)
        survey->items[i].light = triple_scale(survey->items[i].light, factor);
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
        ok = scan_greys(meter_job, signals, choose_signals(run, pass, signals), &survey) &&
             (pass || ends_check(meter_job, &survey, &run->loaded));
        if (ok && pass)
            join_passes(&survey, earlier);
    }
    if (ok && !meter_job->instruments->by_hand)
        survey_append(&survey, (struct measurement){
                                   patch_grey(1),
                                   triple_scale(first_white, triple_length(meter_job->white) /
                                                                 triple_length(first_white)),
                                   .repeats = 1});
    settle_black(run, &survey);
    const struct fit fit = {&run->loaded, run->primaries, -1, -1, meter_job_noise(meter_job)};
    ok = ok &&
         (fit_curve(&survey, &fit, &curve) ||
          fail(run->job->error, STATUS_UNEXPECTED,
               "one of the colours does not rise along the grey scale")) &&
         load(run, &curve) && steps_read_white(run, steps_weakest(run));
    free(signals);
    survey_free(&survey);
    return ok;
}
