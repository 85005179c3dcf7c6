/* Clients of the server, written from the protocol alone, on one simulated projector. */
#include "rig.h"

#include "base/portable.h"
#include "projector/read.h"
#include "share/client_input.h"
#include "share/server.h"
#include "sim/weather.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

#define POWER "\x3F\x89\x01PW\n"
#define POWER_IS_ON "\x06\x89\x01PW\n\x40\x89\x01PW1\n"
#define SAY(fd, text) assert_int_equal(write(fd, text, sizeof(text) - 1), sizeof(text) - 1)
#define assert_hears(rig, fd, text) assert_true(hears(rig, fd, text, sizeof(text) - 1))

static struct bytes hear(struct rig *rig, int fd, size_t length, usec wait)
{
    struct bytes heard = {0};
    const usec deadline = loop_now(rig->loop) + wait;
    for (ssize_t count = 1;
         heard.length < length && count > 0 && task_wait_io(rig->loop, fd, IO_READ, deadline);
         heard.length += (size_t)GREATER(count, 0))
        count = read(fd, heard.data + heard.length, length - heard.length);
    return heard;
}

static bool hears(struct rig *rig, int fd, const char *wanted, size_t length)
{
    const struct bytes heard = hear(rig, fd, length, SECONDS(4));
    return heard.length == length && memcmp(heard.data, wanted, length) == 0;
}

static int knock(struct server *server)
{
    int pair[2];
    assert_true(portable_socket_pair(SOCK_STREAM, pair));
    server_attach(server, pair[1], "test");
    return pair[0];
}

static int join(struct rig *rig, struct server *server)
{
    const int fd = knock(server);
    assert_hears(rig, fd, "PJ_OK");
    SAY(fd, "PJREQ");
    assert_hears(rig, fd, "PJACK");
    return fd;
}

static void finish(struct rig *rig, struct server *server)
{
    server_stop(server);
    rig_free(rig);
}

TEST(password_is_taken_in_every_form_and_no_other)
{
    /* The digest is of "secret12JVCKWPJ". */
    static const struct {
        const char *said;
        size_t length;
        const char *answer;
    } logins[] = {
        {"PJREQ_secret12\0\0", 16, "PJACK"},
        {"PJREQ_secret12\0\0\0\0\0\0\0\0", 22, "PJACK"},
        {"PJREQ_secret12", 14, "PJACK"},
        {"PJREQ_190e4c9d3783cbcbc0215ef3dd93c7903a7ff0b0b4e7ac165cd16632fee5488c", 70, "PJACK"},
        {"PJREQ", 5, "PJNAK"},
        {"PJREQ_secret123\0", 16, "PJNAK"},
        {"PJREQ_secret1\0\0\0", 16, "PJNAK"},
        {POWER, 6, ""}};
    struct rig *rig = rig_new("RS45", BY_WIRE, "");
    struct server server = {&rig->projector, .passwords = {"", "secret12"}};
    for (size_t i = 0; i < COUNT_OF(logins); i++) {
        const int fd = knock(&server);
        assert_hears(rig, fd, "PJ_OK");
        assert_int_equal(write(fd, logins[i].said, logins[i].length), logins[i].length);
        assert_string_equal(hear(rig, fd, 5, SECONDS(1)).data, logins[i].answer);
        if (strcmp(logins[i].answer, "PJNAK") == 0) {
            SAY(fd, "PJREQ_secret12\0\0");
            assert_hears(rig, fd, "PJACK");
        }
        if (*logins[i].answer) {
            SAY(fd, POWER);
            assert_hears(rig, fd, POWER_IS_ON);
        }
        close(fd);
    }
    finish(rig, &server);
}

TEST(tables_and_names_pass_whole_and_danger_does_not)
{
    EACH_LINK
    {
        struct rig *rig = rig_new("NZ8", wiring, "");
        struct server server = {&rig->projector};
        const int fd = join(rig, &server), other = join(rig, &server);
        uint8_t table[512] = {0};
        for (size_t i = 0; i < 256; i++)
            table[2 * i] = (uint8_t)i; /* with 0A and 89 in it */
        SAY(fd, "\x21\x89\x01PMDR\n");
        assert_hears(rig, fd, "\x06\x89\x01PM\n");
        assert_int_equal(write(fd, table, 100), 100);
        SAY(other, POWER);
        assert_hears(rig, other, POWER_IS_ON);
        assert_int_equal(write(fd, table + 100, 412), 412);
        assert_hears(rig, fd, "\x06\x89\x01PM\n");
        SAY(other, "\x3F\x89\x01PMDR\n\x3F\x89\x01INM1\n");
        assert_hears(rig, other, "\x06\x89\x01PM\n");
        assert_true(hears(rig, other, (const char *)table, sizeof table));
        assert_hears(rig, other, "\x06\x89\x01IN\nLENS 1    ");

        SAY(fd, "\x21\x89\x01SSXX\n\x21\x89\x01LSDS1\n\x21\x89\x01ZZ42\n" POWER);
        assert_hears(rig, fd, POWER_IS_ON);
        assert_int_equal(rig_sent(rig, "21 89 01 53 53") + rig_sent(rig, "21 89 01 4C 53"), 0);
        assert_int_equal(rig_sent(rig, "21 89 01 5A 5A 34 32 0A"), 1);
        close(fd);
        close(other);
        finish(rig, &server);
    }
}

TEST(motor_of_a_client_that_goes_or_falls_silent_is_stopped_once)
{
    for (int ending = 0; ending < 3; ending++) {
        struct rig *rig = rig_new("RS520", BY_LAN, "");
        struct server server = {&rig->projector};
        const int fd = join(rig, &server);
        SAY(fd, "\x21\x89\x01INSU1\n");
        assert_hears(rig, fd, "\x06\x89\x01IN\n");
        assert_non_null(rig->sim.motor);
        if (ending == 1)
            SAY(fd, "\x21\x89\x01INSU0\n");
        if (ending < 2)
            close(fd);
        task_sleep(rig->loop, ending < 2 ? MS(200) : SECONDS(6));
        assert_null(rig->sim.motor);
        if (ending == 2)
            close(fd);
        server_stop(&server);
        assert_int_equal(rig_sent(rig, "21 89 01 49 4E 53 55 30"), 1);
        rig_free(rig);
    }
}

TEST(bad_clients_delay_nobody_and_limits_are_refused_at_once)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    struct server server = {&rig->projector};
    int fds[CLIENTS_MAX];
    for (size_t i = 0; i < CLIENTS_MAX; i++)
        fds[i] = i == 3 ? knock(&server) : join(rig, &server);
    const int extra = knock(&server);
    assert_hears(rig, extra, "PJ_NG");
    close(extra);
    SAY(fds[0], POWER POWER);
    assert_hears(rig, fds[0], POWER_IS_ON POWER_IS_ON);
    for (int i = 0; i < 100; i++)
        SAY(fds[1], "\x3F\x89\x01ZZ\n\xFF\x00rubbish");
    SAY(fds[2], "\x21\x89");
    for (int i = 0; i < 20; i++) {
        const usec start = loop_now(rig->loop);
        SAY(fds[0], POWER);
        assert_hears(rig, fds[0], POWER_IS_ON);
        assert_in_range(loop_now(rig->loop) - start, MS(20), MS(100));
    }
    static const char flood[CLIENT_BUFFER + 1];
    assert_int_equal(write(fds[4], flood, sizeof flood), sizeof flood);
    task_sleep(rig->loop, MS(10));
    assert_true(read(fds[4], &(char){0}, 1) == 0 || errno == ECONNRESET);
    for (size_t i = 0; i < CLIENTS_MAX; i++)
        close(fds[i]);
    finish(rig, &server);
}

TEST(it_outlives_a_pulled_cable_and_a_power_cut_and_sends_no_key_late)
{
    static const char *const faults[] = {"unplug=1", "restart=1"};
    for (size_t i = 0; i < 2 * COUNT_OF(faults); i++) {
        struct rig *rig = rig_new("RS520", i % 2 ? BY_LAN : BY_WIRE, "");
        struct server server = {&rig->projector};
        const int fd = join(rig, &server);
        SAY(fd, POWER POWER);
        assert_hears(rig, fd, POWER_IS_ON POWER_IS_ON);
        rig_faults(rig, faults[i / 2]);
        SAY(fd, "\x21\x89\x01RC732E\n");
        assert_int_equal(hear(rig, fd, 1, SECONDS(15)).length, 0);
        SAY(fd, POWER);
        assert_hears(rig, fd, "\x06\x89\x01PW\n\x40\x89\x01PW");
        assert_int_equal(rig_sent(rig, "21 89 01 52 43"), 1);
        close(fd);
        finish(rig, &server);
    }
}

#define SELECT_HDMI_2 "\x21\x89\x01IP7\n"
#define RECALL_LENS "\x21\x89\x01INML1\n"
#define MENU "\x21\x89\x01RC732E\n"

/* With the model known, and the link's pace. */
static struct rig *served(enum wiring wiring, const char *faults)
{
    struct rig *rig = rig_new("RS520", wiring, faults);
    assert_ok(rig, "get power model input");
    return rig;
}

TEST(command_that_a_warming_or_cooling_projector_ignores_holds_up_nobody)
{
    for (int cooling = 0; cooling < 2; cooling++) {
        struct rig *rig = served(BY_LAN, "");
        struct server server = {&rig->projector};
        const int fd = join(rig, &server), other = join(rig, &server);
        if (cooling)
            SAY(other, "\x21\x89\x01PW0\n");
        else
            sim_put_first(&rig->sim, "power", "warming");
        SAY(fd, SELECT_HDMI_2);
        if (cooling)
            assert_hears(rig, other, "\x06\x89\x01PW\n");
        task_sleep(rig->loop, MS(100));
        SAY(other, POWER);
        assert_int_equal(hear(rig, other, 13, MS(300)).length, 13);
        close(fd);
        close(other);
        finish(rig, &server);
    }
}

TEST(stop_of_a_motor_is_sent_at_once_whatever_is_under_way)
{
    static const char *const others[][2] = {{RECALL_LENS, "slow-lens=10"},
                                            {SELECT_HDMI_2, "lost-frame=set-input"},
                                            {"\x3F\x89\x01PMCN\n", "stall=contrast:4"}};
    EACH_LINK
    for (size_t i = 0; i < 3 * COUNT_OF(others); i++) {
        struct rig *rig = served(wiring, "");
        struct server server = {&rig->projector};
        const int fd = join(rig, &server), other = join(rig, &server);
        SAY(fd, "\x21\x89\x01INSU1\n");
        assert_hears(rig, fd, "\x06\x89\x01IN\n");
        rig_faults(rig, others[i / 3][1]);
        assert_true(write(other, others[i / 3][0], strlen(others[i / 3][0])) > 0);
        task_sleep(rig->loop, MS(200));
        if (i % 3 == 1) /* so that the stop is behind a frame of its own sender's */
            SAY(fd, POWER);
        task_sleep(rig->loop, MS(100));
        if (i % 3 == 2)
            shutdown(fd, SHUT_RDWR);
        else
            SAY(fd, "\x21\x89\x01INSU0\n");
        assert_memory_not_equal(rig->last_operation.data, "\x21\x89\x01INSU0\n", 9);
        task_sleep(rig->loop, MS(250));
        if (memcmp(rig->last_operation.data, "\x21\x89\x01INSU0\n", 9) != 0)
            fail_msg("case %zu: the stop is not on the wire after 250 ms", i);
        task_sleep(rig->loop, SECONDS(30));
        assert_null(rig->sim.motor);
        close(fd);
        close(other);
        finish(rig, &server);
    }
}

TEST(keys_and_frames_that_were_given_up_are_not_played_after_a_slow_recall)
{
    struct rig *rig = served(BY_LAN, "slow-lens=10");
    struct server server = {&rig->projector};
    const int recalling = join(rig, &server), keys = join(rig, &server), hasty = join(rig, &server),
              patient = join(rig, &server);
    SAY(recalling, RECALL_LENS);
    task_sleep(rig->loop, SECONDS(1));
    SAY(recalling, MENU);
    SAY(keys, MENU);
    SAY(hasty, "\x21\x89\x01PMCN0005\n");
    SAY(patient, "\x21\x89\x01PMBR0007\n");
    task_sleep(rig->loop, SECONDS(3));
    SAY(hasty, POWER);
    task_sleep(rig->loop, SECONDS(7));
    assert_hears(rig, recalling, "\x06\x89\x01IN\n");
    assert_hears(rig, hasty, POWER_IS_ON);
    assert_hears(rig, patient, "\x06\x89\x01PM\n");
    assert_int_equal(hear(rig, keys, 1, SECONDS(1)).length, 0);
    assert_int_equal(rig_sent(rig, "21 89 01 52 43"), 0);
    assert_prints(rig, "get contrast brightness", "0\n7\n");
    SAY(keys, MENU);
    assert_hears(rig, keys, "\x06\x89\x01RC\n");
    close(recalling);
    close(keys);
    close(hasty);
    close(patient);
    finish(rig, &server);
}

TEST(key_that_comes_just_before_the_link_is_back_is_dropped)
{
    EACH_LINK
    {
        struct rig *rig = served(wiring, "");
        struct server server = {&rig->projector};
        const int fd = join(rig, &server), other = join(rig, &server);
        rig_faults(rig, "deaf=1:12");
        for (int i = 0; i < 2; i++) {
            SAY(other, POWER);
            task_sleep(rig->loop, MS(5800));
        }
        assert_true(session_is_lost(rig->projector.session));
        SAY(fd, MENU);
        task_sleep(rig->loop, MS(500));
        SAY(fd, POWER);
        task_sleep(rig->loop, SECONDS(6));
        SAY(fd, POWER);
        assert_hears(rig, fd, POWER_IS_ON);
        assert_int_equal(rig_sent(rig, "21 89 01 52 43"), 0);
        close(fd);
        close(other);
        finish(rig, &server);
    }
}

struct asker {
    struct rig *rig;
    int fd;
    const char *enquiry, *answer;
    size_t right, wrong;
};

/* Each asks for a value of its own, whose answer has the same two letters as the others'. */
static void keep_asking(void *argument)
{
    struct asker *asker = argument;
    const size_t length = strlen(asker->answer);
    while (!task_cancelled(asker->rig->loop) &&
           write(asker->fd, asker->enquiry, strlen(asker->enquiry)) > 0) {
        const struct bytes heard = hear(asker->rig, asker->fd, length, SECONDS(3));
        if (heard.length && !task_cancelled(asker->rig->loop))
            ++*(heard.length == length && memcmp(heard.data, asker->answer, length) == 0
                    ? &asker->right
                    : &asker->wrong);
    }
}

static void keep_polling(void *argument)
{
    struct rig *rig = argument;
    while (!task_cancelled(rig->loop))
        projector_read(&rig->projector, setting_named("power"), HOW_POLL, &(struct value){0},
                       &(struct error){0});
}

TEST(a_poll_a_client_and_our_own_requests_all_get_their_turns)
{
    struct rig *rig = served(BY_LAN, "");
    struct server server = {&rig->projector};
    struct asker asker = {rig, join(rig, &server), POWER, POWER_IS_ON};
    struct task *tasks[] = {task_start(rig->loop, keep_polling, rig),
                            task_start(rig->loop, keep_asking, &asker)};
    rig_interrupt(rig, SECONDS(60));
    assert_ok(rig, "repeat 50; get contrast brightness; end");
    assert_true(asker.right >= 50);
    task_stop(tasks[0]);
    task_stop(tasks[1]);
    close(asker.fd);
    finish(rig, &server);
}

TEST(no_answer_reaches_the_wrong_client_in_any_weather)
{
    const char *given = getenv("DILA_SEEDS");
    const unsigned seeds = given ? (unsigned)strtoul(given, NULL, 10) : 60;
    for (unsigned seed = 1; seed <= seeds; seed++) {
        struct rig *rig = rig_new("NZ8", seed % 2 ? BY_LAN : BY_WIRE, "");
        struct server server = {&rig->projector};
        struct asker askers[] = {
            {rig, -1, "\x3F\x89\x01PMCN\n", "\x06\x89\x01PM\n\x40\x89\x01PM0001\n"},
            {rig, -1, "\x3F\x89\x01PMBR\n", "\x06\x89\x01PM\n\x40\x89\x01PM0002\n"},
            {rig, -1, "\x3F\x89\x01PMCO\n", "\x06\x89\x01PM\n\x40\x89\x01PM0003\n"},
            {rig, -1, "\x21\x89\x01PMTI0004\n", "\x06\x89\x01PM\n"}};
        struct task *tasks[COUNT_OF(askers)];
        for (int mode = 0; mode < 2; mode++) {
            sim_put_first(&rig->sim, "picture-mode", mode ? "natural" : WEATHER_HDR_MODES);
            assert_ok(rig, "set contrast 1; set brightness 2; set color 3");
        }
        rig_faults(rig, phrase_of("weather=%u", seed).text);
        for (size_t i = 0; i < COUNT_OF(askers); i++) {
            askers[i].fd = join(rig, &server);
            tasks[i] = task_start(rig->loop, keep_asking, &askers[i]);
        }
        task_sleep(rig->loop, SECONDS(90));
        for (size_t i = 0; i < COUNT_OF(askers); i++) {
            task_stop(tasks[i]);
            close(askers[i].fd);
            if (askers[i].wrong || askers[i].right < 20)
                fail_msg("seed %u, client %zu: %zu right, %zu wrong", seed, i, askers[i].right,
                         askers[i].wrong);
        }
        finish(rig, &server);
    }
}

TEST(job_waits_as_long_as_it_says_for_a_link_that_is_held)
{
    static const char *const faults[] = {"busy=9999", "held=999", "no-greeting"};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        struct rig *rig = rig_new("NZ8", BY_LAN, faults[i]);
        assert_run(rig, "snapshot s", STATUS_CONNECT);
        assert_has(rig->notices.data, "another controller; waiting for up to 25 s");
        assert_in_range(rig->took, SECONDS(24), SECONDS(28));
        assert_has(rig->error.text, "dila serve");
        assert_null(strstr(rig->error.text, "--gap"));
        rig_free(rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(password_is_taken_in_every_form_and_no_other),
        cmocka_unit_test(tables_and_names_pass_whole_and_danger_does_not),
        cmocka_unit_test(motor_of_a_client_that_goes_or_falls_silent_is_stopped_once),
        cmocka_unit_test(bad_clients_delay_nobody_and_limits_are_refused_at_once),
        cmocka_unit_test(it_outlives_a_pulled_cable_and_a_power_cut_and_sends_no_key_late),
        cmocka_unit_test(command_that_a_warming_or_cooling_projector_ignores_holds_up_nobody),
        cmocka_unit_test(stop_of_a_motor_is_sent_at_once_whatever_is_under_way),
        cmocka_unit_test(keys_and_frames_that_were_given_up_are_not_played_after_a_slow_recall),
        cmocka_unit_test(key_that_comes_just_before_the_link_is_back_is_dropped),
        cmocka_unit_test(a_poll_a_client_and_our_own_requests_all_get_their_turns),
        cmocka_unit_test(no_answer_reaches_the_wrong_client_in_any_weather),
        cmocka_unit_test(job_waits_as_long_as_it_says_for_a_link_that_is_held),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
