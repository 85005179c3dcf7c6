/* A PGenerator, written from what is published of its protocol and as awkward as that says, in
 * front of the simulated projector. */
#include "judge.h"
#include "truth.h"

#include "base/portable.h"
#include "link/net.h"
#include "sim/weather.h"

#include <unistd.h>

enum { SDR, HDR, EOTF, COLORIMETRY, PRIMARIES, BPC, FORMAT, RANGE, KEYS };
static const char *const names[KEYS] = {"IS_SDR",    "IS_HDR",  "EOTF",         "COLORIMETRY",
                                        "PRIMARIES", "MAX_BPC", "COLOR_FORMAT", "RGB_QUANT_RANGE"};

struct generator {
    struct meter meter; /* it sees what is really on the screen */
    struct theatre *theatre;
    int listener;
    int stored[KEYS], running[KEYS];
    size_t restarts,
        faults; /* the second counts what it had to guess, drop or hear while restarting */
    struct triple shown;
    struct task *task;
};

static enum meter_result read_screen(struct meter *meter, struct triple patch, struct triple *light,
                                     struct error *error)
{
    struct generator *generator = (struct generator *)meter;
    (void)patch;
    return generator->theatre->meter.read(&generator->theatre->meter, generator->shown, light,
                                          error);
}

static void draw(struct generator *generator, const char *message, bool taken_for_hcfr)
{
    const int *running = generator->running;
    const int bits = starts_with(message, "RGB=RECTANGLE10bit") ? 10 : running[BPC];
    const bool video = running[FORMAT] && running[RANGE] == 1;
    const double step = 1 << (bits - 8), black = video ? 16 * step : 0,
                 white = video ? 235 * step : 256 * step - 1;
    char *at = strchr(strchr(strchr(message, ';') + 1, ';') + 1, ';');
    generator->faults += taken_for_hcfr || bits != running[BPC];
    for (size_t color = 0; color < COLORS; color++) {
        generator->shown.of[color] = (strtod(at + 1, &at) - black) / (white - black);
        generator->faults += generator->shown.of[color] < 0 || generator->shown.of[color] > 1;
    }
}

static void restart(struct generator *generator, int fd)
{
    struct rig *rig = generator->theatre->rig;
    generator->restarts++;
    generator->faults += task_wait_io(rig->loop, fd, IO_READ, loop_now(rig->loop) + SECONDS(24));
    memcpy(generator->running, generator->stored, sizeof generator->running);
}

static struct phrase answer(struct generator *generator, const char *message, int fd,
                            bool *taken_for_hcfr)
{
    for (size_t key = 0; key < KEYS; key++) {
        const struct phrase set = phrase_of("CMD:SET_PGENERATOR_CONF_%s:", names[key]);
        if (strcmp(message, phrase_of("CMD:GET_PGENERATOR_CONF_%s", names[key]).text) == 0)
            return phrase_of("OK:%d", generator->stored[key]);
        if (starts_with(message, set.text))
            generator->stored[key] = (int)strtol(message + strlen(set.text), NULL, 10);
    }
    *taken_for_hcfr |= strcmp(message, "CMD:GET_RESOLUTION") == 0;
    if (starts_with(message, "RGB="))
        draw(generator, message, *taken_for_hcfr);
    if (strcmp(message, "RESTARTPGENERATOR:") == 0)
        restart(generator, fd);
    return phrase_of("%s", strcmp(message, "IS_ALIVE") == 0    ? "ALIVE"
                           : strstr(message, "GET_RESOLUTION") ? "OK:3840x2160"
                           : strstr(message, "IS_EXECUTED")    ? "OK:Pid 812"
                           : starts_with(message, "CMD:GET")   ? "OK:None"
                           : starts_with(message, "CMD:SET")   ? "OK:"
                                                               : "OK");
}

/* The projector takes a while to lock on to the new signal, and is deaf after it. */
static void follow(void *argument)
{
    struct generator *generator = argument;
    struct sim *sim = &generator->theatre->rig->sim;
    while (task_sleep(sim->loop, SECONDS(7)))
        if ((generator->running[HDR] && generator->running[EOTF] == 2) !=
            (sim->weather.signal == SIM_SIGNAL_PQ))
            weather_change_signal(sim);
}

static void serve(void *argument)
{
    struct generator *generator = argument;
    struct loop *loop = generator->theatre->rig->loop;
    struct task *follower = task_start(loop, follow, generator);
    while (task_wait_io(loop, generator->listener, IO_READ, NEVER)) {
        const int fd = portable_accept(generator->listener);
        bool taken_for_hcfr = false;
        net_no_delay(fd);
        for (struct phrase heard = {""};
             task_wait_io(loop, fd, IO_READ, NEVER) && read(fd, heard.text, 200) > 0 &&
             !starts_with(heard.text, "QUIT");
             heard = (struct phrase){""}) {
            heard.text[strcspn(heard.text, "\x02")] = '\0';
            const struct phrase said =
                phrase_of("%s\x02\r", answer(generator, heard.text, fd, &taken_for_hcfr).text);
            assert_int_equal(write(fd, said.text, strlen(said.text)), strlen(said.text));
        }
        close(fd);
    }
    task_stop(follower);
}

static enum status calibrate_through(struct generator *generator, const char *line)
{
    struct rig *rig = generator->theatre->rig;
    generator->listener = net_listen(rig->loop, &(struct address){"127.0.0.1"}, &rig->error);
    const struct endpoint local = net_local_end(generator->listener);
    memcpy(generator->running, generator->stored, sizeof generator->running);
    generator->task = task_start(rig->loop, serve, generator);
    rig->context.measuring.built_in.meter = &generator->meter;
    rig_faults(rig, "deaf-after-mode=3");
    const enum status status = rig_run(
        rig, phrase_of("%s --patterns pgenerator:%s", line, net_name(&local, true).text).text);
    task_sleep(rig->loop, SECONDS(15));
    task_stop(generator->task);
    close(generator->listener);
    return status;
}

TEST(generator_goes_from_sdr_to_hdr_and_back_in_one_job_whatever_its_format)
{
    static const int formats[][2] = {{0, 1}, {0, 2}, {1, 1}, {2, 1}};
    for (unsigned i = 0; i < COUNT_OF(formats); i++) {
        struct theatre *theatre = theatre_new("NZ8", BY_LAN, 1 + i);
        const int found[KEYS] = {1, 0, 0, 2, 0, 8, formats[i][0], formats[i][1]};
        struct generator generator = {{read_screen}, theatre};
        memcpy(generator.stored, found, sizeof found);
        if (calibrate_through(&generator, CALIBRATE_HDR) != STATUS_OK)
            fail_msg("%s", theatre->rig->error.text);
        assert_has(theatre->rig->notices.data,
                   "EOTF 0 to 2, COLORIMETRY 2 to 9, PRIMARIES 0 to 1, MAX_BPC 8 to 10");
        assert_memory_equal(generator.running, found, sizeof found);
        assert_int_equal(generator.restarts, 2);
        assert_int_equal(generator.faults, 0);
        assert_string_equal(held(theatre->rig, "picture-mode").text, "natural");
        assert_string_equal(held(theatre->rig, "color-management").text, "off");
        weather_change_signal(&theatre->rig->sim);
        assert_true(judge_greys(&theatre->display, JUDGE_PQ).mean < 0.4);
        theatre_free(theatre);
    }
}

TEST(generator_is_put_back_after_ctrl_c_and_left_alone_if_it_is_right)
{
    static const int found[KEYS] = {1, 0, 0, 2, 0, 10, 1, 1};
    for (int seconds = 0; seconds <= 50; seconds += 10) {
        struct theatre *theatre = theatre_new("NZ8", BY_LAN, 1);
        struct generator generator = {{read_screen}, theatre};
        memcpy(generator.stored, found, sizeof found);
        rig_interrupt(theatre->rig, SECONDS(seconds));
        assert_int_equal(calibrate_through(&generator, seconds ? CALIBRATE_HDR : "calibrate"),
                         seconds ? STATUS_CANCELLED : STATUS_OK);
        assert_memory_equal(generator.running, found, sizeof found);
        assert_int_equal(generator.restarts, seconds ? 2 : 0);
        assert_int_equal(generator.faults, 0);
        theatre_free(theatre);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(generator_goes_from_sdr_to_hdr_and_back_in_one_job_whatever_its_format),
        cmocka_unit_test(generator_is_put_back_after_ctrl_c_and_left_alone_if_it_is_right),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
