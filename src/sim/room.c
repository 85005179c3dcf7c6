#include "sim/room.h"

#include "sim/weather.h"

#include <math.h>
#include <stddef.h>

#define ROOM_OF(pointer, member) ((struct room *)((char *)(pointer)-offsetof(struct room, member)))

static bool show(struct patterns *patterns, struct triple *patch, struct error *error)
{
    struct room *room = ROOM_OF(patterns, patterns);
    (void)error;
    room->shown_before = room->shown;
    room->shown = *patch;
    room->shown_at = loop_now(room->display->sim->loop);
    return true;
}

static enum sending send_signal(struct patterns *patterns, const struct aim *aim,
                                struct error *error)
{
    struct room *room = ROOM_OF(patterns, patterns);
    struct sim *sim = room->display->sim;
    const enum sim_signal wanted = !aim                            ? room->signal_before
                                   : !aim_is_hdr(aim)              ? SIM_SIGNAL_SDR
                                   : aim->transfer.eotf == EOTF_PQ ? SIM_SIGNAL_PQ
                                                                   : SIM_SIGNAL_HLG;
    (void)error;
    room->signal_before = sim->weather.signal;
    if (wanted == sim->weather.signal)
        return SENDING_ALREADY;
    weather_set_signal(sim, wanted);
    return SENDING_SWITCHED;
}

static enum meter_result read_through(struct room *room, const struct matrix *meter_error,
                                      struct triple patch, struct triple *light,
                                      struct error *error)
{
    static const struct triple knocked = {{0.85 * 1.008, 0.85, 0.85 * 0.975}};
    struct loop *loop = room->display->sim->loop;
    const double codes = (1 << room->bits) - 1;
    room->readings++;
    if (patch_equal(patch, room->shown) &&
        (room->readings == room->late_at || loop_now(loop) < room->shown_at + room->delay))
        patch = room->shown_before;
    if (!task_sleep(loop, room->reading_time)) {
        (void)fail_cancelled(error);
        return METER_FAILED;
    }
    for (size_t color = 0; room->bits && color < COLORS; color++)
        patch.of[color] = round(patch.of[color] * codes) / codes;
    *light = triple_scale(display_light(room->display, patch),
                          display_dimming(room->display, patch) *
                              (1 + room->drift * (double)room->readings / 100));
    *light = triple_add(*light, light_of((struct chromaticity){0.36, 0.37}, 1), room->stray);
    if (meter_error)
        *light = matrix_apply(meter_error, *light);
    const bool seen = light_nits(*light) >= room->least_seen;
    for (size_t i = 0; i < 3; i++) {
        light->of[i] *= (room->readings == room->high_at ? 1.1 : 1) +
                        room->noise * random_normal(&room->random);
        light->of[i] *= room->knocked_at && room->readings >= room->knocked_at ? knocked.of[i] : 1;
        light->of[i] = seen ? light->of[i] + room->noise_floor * random_normal(&room->random) : 0;
    }
    return METER_READ;
}

static enum meter_result read_meter(struct meter *meter, struct triple patch, struct triple *light,
                                    struct error *error)
{
    struct room *room = ROOM_OF(meter, meter);
    return read_through(room, &room->meter_error, patch, light, error);
}

static enum meter_result read_reference(struct meter *meter, struct triple patch,
                                        struct triple *light, struct error *error)
{
    return read_through(ROOM_OF(meter, reference), NULL, patch, light, error);
}

void room_init(struct room *room, struct display *display, unsigned seed)
{
    *room = (struct room){{read_meter},
                          {read_reference},
                          {show, .send_signal = send_signal},
                          display,
                          random_seeded(seed + 1000003),
                          .noise = 0.001,
                          .noise_floor = 5e-5,
                          .meter_error = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}},
                          .reading_time = MS(60)};
}

struct built_in room_instruments(struct room *room)
{
    return (struct built_in){&room->meter, &room->patterns, &room->reference};
}
