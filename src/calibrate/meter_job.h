/* A job with a meter. It takes readings, and sees to it that they are of the patch and of the
 * picture mode that they are meant to be. No single reading is trusted, unless a person has work
 * with each. */
#ifndef DILA_CALIBRATE_METER_JOB_H
#define DILA_CALIBRATE_METER_JOB_H

#include "calibrate/setup.h"
#include "color/fit.h"
#include "job/guard.h"
#include "job/job.h"
#include "measure/instruments.h"

/* A running mean. */
struct average {
    struct triple mean;
    size_t count;
};

/* Set the fields above the blank line, and zero the rest. The owner calls meter_job_end. */
struct meter_job {
    struct job *job;
    struct instruments *instruments;
    struct aim aim;
    size_t points;                /* on the grey scale, with black and white */
    const struct survey *patches; /* further ones to measure; their light means nothing */
    struct survey *running;       /* gets the survey under way, for whoever draws it */
    struct setup setup;           /* its aim and projector are filled in */

    struct findings findings;
    struct phrase subject, light_hours;
    struct place watched; /* the picture mode and its three banks, as far as they are told */
    struct moment since;
    size_t readings, greys_scanned;
    struct measurement previous; /* the last reading */
    struct triple white;         /* as last confirmed */
    size_t white_at;             /* the count of readings then */
    struct average black;        /* of all its readings since it last changed */
    struct scatter {
        double squares, count;
    } bright, dark; /* between readings of one patch: as shares, and in cd/m2 */
    FILE *log;      /* of every reading */
    char *log_path;
};

/* For a job that has begun; one with no projector leaves these out. After the pattern source has
 * been switched, waits for the projector to follow it. */
bool meter_job_await_signal(struct meter_job *meter_job);
/* Takes the place, and makes the findings that asking gives. */
bool meter_job_check_setup(struct meter_job *meter_job);
/* Reads the space-separated settings that the model has, as they are in use. The caller frees. */
struct item *meter_job_read_settings(struct meter_job *meter_job, const char *names, size_t *count);
/* The job itself has just chosen other banks. */
void meter_job_follow_place(struct meter_job *meter_job);
/* Proves the place of the readings so far. Each is otherwise proved while the next is taken. */
bool meter_job_prove_place(struct meter_job *meter_job);
/* A finding of the meter's that stops a calibration. False unless it is forced, or only measures.
 */
bool meter_job_object(struct meter_job *meter_job, const char *format, ...) PRINTF_LIKE(2, 3);
/* Once the instruments are open: measures how late a patch comes, and reads white. */
bool meter_job_start(struct meter_job *meter_job);
/* Keeps the log of readings, and says where, unless they are `handed_over` in a better form. */
void meter_job_end(struct meter_job *meter_job, bool handed_over);
/* An empty survey, with the job's aim and subject. */
struct survey meter_job_survey(const struct meter_job *meter_job);

/* One reading, unchecked. Fails if the place has changed. */
enum meter_result meter_job_read_once(struct meter_job *meter_job, struct triple patch,
                                      struct measurement *measurement);
/* Reads `patch` again until two readings agree, and leaves their mean in `measurement`. */
bool meter_job_confirm(struct meter_job *meter_job, struct triple patch,
                       struct measurement *measurement);
/* Reads and confirms. */
bool meter_job_read(struct meter_job *meter_job, struct triple patch,
                    struct measurement *measurement);

struct expectation {
    struct triple light;
    double within; /* CIEDE2000 */
};

/* Reads, and confirms only what is not as expected, or looks like the patch before. */
enum meter_result meter_job_read_expecting(struct meter_job *meter_job, struct triple patch,
                                           struct expectation expected,
                                           struct measurement *measurement);
/* Reads and confirms white, into `white`. Fails if that is nearly dark. */
bool meter_job_read_white(struct meter_job *meter_job);

/* For a white that is `ratio` times what it  should be. It objects to more
 * than drift and `allowance` can explain. */
bool meter_job_judge_white(struct meter_job *meter_job, double ratio, double allowance);
/* Reads white, which should be as `white` has it, and judges that. */
bool meter_job_check_white(struct meter_job *meter_job);
/* Black's luminance and its deviation, from all three of X, Y and Z where noise hides Y. */
double meter_job_black_nits(const struct meter_job *meter_job, double *doubt);

/* As judged from the readings that were repeated. Zeroed if there were none. */
struct noise meter_job_noise(const struct meter_job *meter_job);
/* Whether two readings can be of the same light. */
bool meter_job_agree(const struct meter_job *meter_job, struct triple a, struct triple b);
/* Adds a repeated reading to the mean of the others, and learns the noise from it. */
void meter_job_average(struct meter_job *meter_job, struct average *average, struct triple light);
/* Whether white is too near black for the meter to be looking at the patches. */
bool white_is_dim(struct triple white, struct triple black);
/* Always false: the error for a reading that cannot be of its patch. */
bool meter_job_fail_unfollowed(const struct meter_job *meter_job,
                               const struct measurement *measurement, const char *beside,
                               struct triple other);

#endif
