/* A set of patches with the light that each gave, and how far that is from what was aimed at. */
#ifndef DILA_COLOR_SURVEY_H
#define DILA_COLOR_SURVEY_H

#include "base/text.h"
#include "color/light.h"
#include "color/transfer.h"

#define NITS_IN_A_FOOT_LAMBERT 3.4262591

enum { SURVEY_MAX = 10000, /* a cube of 21 steps a side, and a grey scale */ HUES = 6 };

/* A patch is a triple of red, green and blue signals. These are the primaries, then the
 * secondaries. */
struct hue {
    const char *name;
    struct triple patch;
};
extern const struct hue hues[HUES];

struct triple patch_grey(double signal);
bool patch_is_grey(struct triple patch);
bool patch_equal(struct triple a, struct triple b);
/* "grey 50 %", "cyan", or "10/20/30 %". */
struct phrase patch_name(struct triple patch);

struct aim {
    struct transfer
        transfer; /* its peak is taken from the readings, and its black unless it has one */
    struct chromaticity white;
    const struct gamut *gamut; /* NULL if only greys are aimed at */
    struct gamut reach;        /* of the display; with a name, colours beyond it are not judged */
};

/* In CIEDE2000. */
struct tolerance {
    double mean, worst;
};

#define USUAL_TOLERANCE ((struct tolerance){1, 3})

/* BT.1886 and D65. */
struct aim aim_usual(void);
bool aim_is_hdr(const struct aim *aim);
/* The primaries in which its signals are given: HDR always travels in BT.2020. */
const struct gamut *aim_container(const struct aim *aim);
/* "BT.1886, D65, BT.709" */
struct phrase aim_text(const struct aim *aim);

struct measurement {
    struct triple patch, light;
    size_t repeats;         /* further readings that `light` is the mean of */
    const char *chart_name; /* of a chart's patch that its signals alone do not tell; or NULL */
};

/* What is known about a survey besides its readings, for its report. */
enum note_kind {
    NOTE_CLIENT,
    NOTE_CALIBRATOR,
    NOTE_REMARKS,
    NOTE_METER,
    NOTE_LIGHT_HOURS,
    NOTE_TOLERANCE,
    NOTE_CHANGE,  /* one for each setting: its label, and what it was and is, with " | " between */
    NOTE_FINDING, /* one for each of the set-up check's */
    NOTE_CORRECTION,
    NOTE_PATTERNS,
    NOTE_LUMINANCE, /* that was aimed at */
    NOTE_WARNING,   /* about the file that it was read from */
    NOTE_KINDS,
};

struct note {
    enum note_kind kind;
    char *text;
};

/* Starts zeroed, but for its aim. The owner calls survey_free. */
struct survey {
    struct aim aim;
    struct phrase subject; /* the projector and its picture mode; may be empty */
    struct phrase date;
    struct measurement *items;
    size_t count;
    double black_doubt; /* the deviation of black's reading, in cd/m2; 0 if it is not known */
    bool is_hcfr_chart; /* its patches are as in SDR until survey_settle_patches */
    bool is_relative;   /* its brightness is unknown, and white stands at 100 */
    struct note *notes;
    size_t note_count;
};

/* Copies the text, unless that is NULL or empty. */
void survey_note(struct survey *survey, enum note_kind kind, const char *text);
/* The last of that kind, or "". */
const char *survey_noted(const struct survey *survey, enum note_kind kind);
void survey_append(struct survey *survey, struct measurement measurement);
/* Appends a single reading. */
void survey_add(struct survey *survey, struct triple patch, struct triple light);
/* Frees what `to` held. */
void survey_copy(struct survey *to, const struct survey *from);
void survey_free(struct survey *survey);
/* The mean of the patch's readings. False if there is none. */
bool survey_light(const struct survey *survey, struct triple patch, struct triple *light);
/* The light of 100 %, or else of the brightest grey. */
struct triple survey_white(const struct survey *survey);
/* Adds the grey scale to `greys`, in rising order and each once. A chart's greys are not of it. */
void survey_greys(const struct survey *survey, struct survey *greys);

/* What patches are judged against: the aim, between the black and the white that were measured. */
struct yardstick {
    struct transfer transfer;
    struct triple white;
    struct matrix to_light, to_rgb;
    struct aim aim;
    struct matrix to_reach; /* from light to the display's own colours, if the aim has its reach */
};

struct yardstick yardstick_of(const struct aim *aim, double black_nits, double white_nits);
/* The survey must have a white. With no black in it, that is taken to be 0. */
struct yardstick survey_yardstick(const struct survey *survey);
struct triple yardstick_light(const struct yardstick *yardstick, struct triple patch);

struct grade {
    double error; /* CIEDE2000 */
    struct triple wanted;
    bool is_judged; /* it is within the display's reach */
    bool has_color, has_gamma;
    struct chromaticity chromaticity;
    struct triple balance; /* red, green and blue; 1 each for a grey of the right colour */
    double gamma, wanted_gamma;
};

struct grade yardstick_grade(const struct yardstick *yardstick,
                             const struct measurement *measurement);

enum { GRADE_NAME, GRADE_NITS, GRADE_X, GRADE_Y, GRADE_GAMMA, GRADE_ERROR, GRADE_ITP, GRADE_WORDS };

/* With "-" for what the patch does not have.
 * The errors of a colour beyond reach are in brackets. */
struct grade_words {
    struct phrase of[GRADE_WORDS];
};

struct grade_words yardstick_words(const struct yardstick *yardstick,
                                   const struct measurement *measurement);

struct errors {
    double mean, worst;
    size_t count;
};

struct summary {
    double mean_error, worst_error; /* of all that is judged */
    struct errors greys, colors, itp;
    size_t beyond_reach;
    double white_nits, kelvin, contrast; /* 0 where they cannot be told */
    bool contrast_is_bound; /* black is mostly noise, and the contrast is at least this */
};

struct summary survey_summary(const struct survey *survey);

bool summary_is_within(const struct summary *summary, struct tolerance tolerance);
/* "48.0 cd/m2", or "unknown". */
struct phrase summary_white(const struct summary *summary);
/* "6504 K", and "12000:1" or "over 15000:1"; or "unknown". */
struct phrase summary_temperature(const struct summary *summary);
struct phrase summary_contrast(const struct summary *summary);

#endif
