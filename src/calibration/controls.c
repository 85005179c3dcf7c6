#include "calibration/controls.h"

/* Blue, the darkest of the six colours, has several times this share of white. */
#define DARK 0.005

bool controls_read(struct job *job, const struct phrase names[3], unsigned how,
                   struct controls *controls)
{
    for (size_t i = 0; i < 3; i++) {
        struct item *item = &controls->items[i];
        *item = (struct item){setting_named(names[i].text)};
        enum place_result result = place_read_one(job, &(struct place){0}, item, how);
        if (result == PLACE_DONE && value_number(&item->value, &controls->now.of[i]))
            continue;
        if (result == PLACE_LOST)
            return false;
        error_prefix(job->error, "calibrating needs %s, which cannot be read: ", names[i].text);
        if (!projector_can_read(job->projector, item->setting))
            job->error->status = STATUS_UNSUPPORTED;
        return false;
    }
    return value_range(controls->items[0].value.row, &controls->low, &controls->high) ||
           fail(job->error, STATUS_UNSUPPORTED, "the range of %s is not known", names[0].text);
}

bool controls_move(struct job *job, struct controls *controls, struct positions to)
{
    for (size_t i = 0; i < 3; i++) {
        const struct item *item = &controls->items[i];
        const struct value value = value_of_number(item->value.row, to.of[i]);
        if (to.of[i] != controls->now.of[i] &&
            place_write(job, &item->place, &value, INTENT_TENTATIVE) != PLACE_DONE)
            return false;
        controls->now.of[i] = to.of[i];
    }
    return true;
}

bool controls_try(struct meter_job *meter_job, struct controls *controls, struct positions to,
                  struct triple patch, struct triple white, struct triple *light)
{
    struct measurement measurement;
    if (!controls_move(meter_job->job, controls, to) ||
        !meter_job_read(meter_job, patch, &measurement))
        return false;
    *light = measurement.light;
    return light_nits(*light) > DARK * light_nits(white) ||
           meter_job_fail_unfollowed(meter_job, &measurement, "white earlier", white);
}
