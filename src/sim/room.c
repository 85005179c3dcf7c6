#include "sim/room.h"

#include <math.h>
#include <stddef.h>

#define READING_TIME MS(60)

static bool show(struct patterns *patterns, struct triple *patch, struct error *error)
{
    struct room *room = (struct room *)((char *)patterns - offsetof(struct room, patterns));
    (void)error;
    room->shown_before = room->shown;
    room->shown = *patch;
    room->shown_at = loop_now(room->display->sim->loop);
    return true;
}

static double received(const struct room *room, double signal)
{
    const double codes = (1 << room->bits) - 1;
    signal = room->bits ? round(signal * codes) / codes : signal;
    return room->levels == LEVELS_CLIPPED  ? within_unit((signal * 255 - 16) / 219)
           : room->levels == LEVELS_LIFTED ? (16 + 219 * signal) / 255
                                           : signal;
}

static enum meter_result read_light(struct meter *meter, struct triple patch, struct triple *light,
                                    struct error *error)
{
    struct room *room = (struct room *)meter;
    struct loop *loop = room->display->sim->loop;
    room->readings++;
    if (patch_equal(patch, room->shown) &&
        (room->readings == room->late_at || loop_now(loop) < room->shown_at + room->delay))
        patch = room->shown_before;
    if (!task_sleep(loop, READING_TIME)) {
        (void)fail_cancelled(error);
        return METER_FAILED;
    }
    for (size_t color = 0; color < COLORS; color++)
        patch.of[color] = received(room, patch.of[color]);
    *light = triple_scale(display_light(room->display, patch),
                          1 + room->drift * (double)room->readings / 100);
    *light = triple_add(*light, light_of((struct chromaticity){0.36, 0.37}, 1), room->stray);
    for (size_t i = 0; i < 3; i++) {
        light->of[i] *= (room->readings == room->high_at ? 1.1 : 1) +
                        room->noise * random_normal(&room->random);
        light->of[i] += room->noise_floor * random_normal(&room->random);
    }
    return METER_READ;
}

void room_init(struct room *room, struct display *display, unsigned seed)
{
    *room = (struct room){{read_light},   {show},
                          display,        random_seeded(seed + 1000003),
                          .noise = 0.001, .noise_floor = 5e-5};
}

struct built_in room_instruments(struct room *room)
{
    return (struct built_in){&room->meter, &room->patterns};
}
