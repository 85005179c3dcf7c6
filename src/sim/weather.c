#include "sim/weather.h"

#include "base/random.h"
#include "catalog/meaning.h"
#include "protocol/frame.h"

#define LONGEST_SPELL MS(19900)
/* A change of mode that is taken back unseen would fool anyone, so each one lasts. */
#define LEAST_BETWEEN_MODE_CHANGES SECONDS(30)

/* Frames that are heard between two spells, so that a silence is never longer than one of them. */
enum { LEAST_CALM = 12, CALM_WITHOUT_STALLS = 4 };

static bool is_weather(const struct sim *sim)
{
    return sim->faults.has[FAULT_WEATHER];
}

static usec between(struct sim *sim, usec least, usec most)
{
    return least + (usec)(random_unit(&sim->weather.random) * (double)(most - least));
}

static bool by_chance(struct sim *sim, double chance)
{
    return is_weather(sim) && random_unit(&sim->weather.random) < chance;
}

bool weather_has_signal(const struct sim *sim)
{
    return !sim->faults.has[FAULT_NO_SIGNAL] && loop_now(sim->loop) >= sim->weather.no_signal_until;
}

void weather_after_mode_change(struct sim *sim, usec from)
{
    usec spell = by_chance(sim, 0.5) ? between(sim, MS(500), SECONDS(4))
                                     : sim->faults.time[FAULT_DEAF_AFTER_MODE];
    if (!spell)
        return;
    sim->weather.deaf_until = GREATER(sim->weather.deaf_until, from + spell);
    sim->weather.calm_frames = 0;
}

void weather_set_signal(struct sim *sim, enum sim_signal signal)
{
    struct weather *weather = &sim->weather;
    const bool hdr = signal != SIM_SIGNAL_SDR, hlg = signal == SIM_SIGNAL_HLG;
    if (weather->signal == SIM_SIGNAL_SDR)
        weather->sdr_mode = sim_get(sim, setting_named("picture-mode"));
    weather->signal = signal;
    sim_put_first(sim, "source", hdr ? "4k-3840-24 1080p-60" : "1080p-24");
    sim_put_first(sim, "resolution-h", hdr ? "3840" : "1920");
    sim_put_first(sim, "resolution-v", hdr ? "2160" : "1080");
    sim_put_first(sim, "hdr", hlg ? "hybrid-log" : hdr ? "smpte-st-2084" : "sdr");
    sim_put_first(sim, "colorimetry", hdr ? "bt-2020-non-constant-luminance" : "bt-709");
    sim_put_first(sim, "content-type-in-use", hlg ? "hlg" : hdr ? "hdr10" : "sdr");
    if (hdr)
        sim_put_first(sim, "picture-mode", hlg ? "hlg " WEATHER_HDR_MODES : WEATHER_HDR_MODES);
    else
        sim_put(sim, &weather->sdr_mode);
    weather->mode_changes++;
    weather->mode_changed_at = loop_now(sim->loop);
    sim_log(sim, NULL,
            hdr ? "the signal is HDR now, and the picture mode follows"
                : "the signal is SDR now, and the picture mode follows");
    weather_after_mode_change(sim, loop_now(sim->loop));
}

void weather_change_signal(struct sim *sim)
{
    weather_set_signal(sim, sim->weather.signal == SIM_SIGNAL_SDR ? SIM_SIGNAL_PQ : SIM_SIGNAL_SDR);
}

void weather_change_installation(struct sim *sim)
{
    const struct value before = sim_get(sim, setting_named("lens-memory"));
    sim_put_first(sim, "lens-memory", value_is(&before, &sim->identity, "1") ? "2" : "1");
    sim->weather.installation_changes++;
    sim->weather.mode_changed_at = loop_now(sim->loop);
    sim_log(sim, NULL, "the handset has recalled another installation mode");
}

static void strike(struct sim *sim, enum fault fault, usec lasts, struct fate *fate)
{
    struct weather *weather = &sim->weather;
    usec *until = fault == FAULT_DEAF           ? &weather->deaf_until
                  : fault == FAULT_DEAF_PICTURE ? &weather->deaf_picture_until
                  : fault == FAULT_SIGNAL_DROP  ? &weather->no_signal_until
                                                : NULL;
    if (until) {
        *until = loop_now(sim->loop) + lasts;
        weather->calm_frames = 0;
        sim_log(sim, NULL,
                phrase_of("%s for %.1f s",
                          fault == FAULT_SIGNAL_DROP ? "no signal"
                          : fault == FAULT_DEAF      ? "deaf"
                                                     : "deaf to picture commands",
                          in_seconds(lasts))
                    .text);
    } else if (fault == FAULT_MODE_CHANGE) {
        weather_change_signal(sim);
    } else if (fault == FAULT_INSTALLATION_CHANGE) {
        weather_change_installation(sim);
    } else if (fault == FAULT_STALL) {
        fate->stall += lasts;
    } else if (fault == FAULT_LOST_ACK) {
        fate->answer_lost = true;
    } else {
        fate->unheard = "it was lost on the way";
    }
}

static void strike_as_told(struct sim *sim, const struct bytes *frame, struct fate *fate)
{
    const struct setting *row =
        sim->faults.mishap_count ? meaning_subject(&sim->identity, frame).value.row : NULL;
    unsigned struck = 0; /* the same fault named twice for a setting takes two frames */
    for (size_t i = 0; i < sim->faults.mishap_count; i++) {
        struct mishap *mishap = &sim->faults.mishaps[i];
        bool due = mishap->setting ? row && row->first == mishap->setting &&
                                         (!mishap->on_write || frame->data[0] == HEADER_OPERATION)
                                   : mishap->frame == sim->frames;
        unsigned bit = 1U << (mishap->fault - FAULT_UNEVEN);
        if (mishap->past || !due || struck & bit)
            continue;
        mishap->past = true;
        struck |= bit;
        strike(sim, mishap->fault, mishap->lasts, fate);
    }
}

static void strike_by_chance(struct sim *sim, struct fate *fate)
{
    static const enum fault spells[] = {FAULT_DEAF, FAULT_DEAF_PICTURE, FAULT_SIGNAL_DROP,
                                        FAULT_MODE_CHANGE, FAULT_MODE_CHANGE};
    struct weather *weather = &sim->weather;
    usec now = loop_now(sim->loop),
         over = GREATER(weather->deaf_until,
                        GREATER(weather->deaf_picture_until, weather->no_signal_until));
    if (now < over)
        return;
    if (!weather->next_spell)
        weather->next_spell = now + between(sim, 0, SECONDS(20));
    if (weather->calm_frames++ >= LEAST_CALM || !over) {
        enum fault fault = spells[between(sim, 0, COUNT_OF(spells))];
        bool too_soon = fault == FAULT_MODE_CHANGE && weather->mode_changed_at &&
                        now - weather->mode_changed_at < LEAST_BETWEEN_MODE_CHANGES;
        if (now >= weather->next_spell && !too_soon) {
            /* A person does this, far less often than a player changes its signal. One that the
             * projector never tells, in the middle of a job, would fool anyone. */
            if (fault == FAULT_MODE_CHANGE && identity_is_from(&sim->identity, "z1") &&
                sim->faults.named[FAULT_MUTE] != setting_named("lens-memory") &&
                by_chance(sim, 0.05))
                fault = FAULT_INSTALLATION_CHANGE;
            usec lasts = between(sim, MS(500), by_chance(sim, 0.3) ? LONGEST_SPELL : SECONDS(5));
            strike(sim, fault, lasts, fate);
            weather->next_spell = now + lasts + between(sim, SECONDS(2), SECONDS(40));
            return;
        }
    }
    if (over && weather->calm_frames <= CALM_WITHOUT_STALLS)
        return;
    if (by_chance(sim, 0.01))
        strike(sim, FAULT_STALL, between(sim, MS(200), SECONDS(4)), fate);
    else if (by_chance(sim, 0.008))
        strike(sim, by_chance(sim, 0.5) ? FAULT_LOST_ACK : FAULT_LOST_FRAME, 0, fate);
    if (fate->stall)
        weather->next_spell = GREATER(weather->next_spell, now + fate->stall + SECONDS(2));
}

struct fate weather_meet(struct sim *sim, const struct bytes *frame)
{
    struct weather *weather = &sim->weather;
    struct fate fate = {.latency = sim->latency};
    if (!weather->random.state)
        weather->random = random_seeded(sim->faults.seed);
    if (is_weather(sim) || sim->faults.has[FAULT_UNEVEN]) {
        usec usual = sim->faults.has[FAULT_UNEVEN] ? sim->faults.time[FAULT_UNEVEN] : MS(90);
        fate.latency = between(sim, usual * 5 / 6,
                               random_unit(&weather->random) < 0.04 ? usual * 3 : usual * 10 / 9);
    }
    strike_as_told(sim, frame, &fate);
    if (is_weather(sim))
        strike_by_chance(sim, &fate);
    usec now = loop_now(sim->loop);
    if (now < weather->deaf_until)
        fate.unheard = "it is deaf";
    else if (now < weather->deaf_picture_until && frame_has_code(frame, "PM"))
        fate.unheard = "it is deaf to picture commands";
    return fate;
}
