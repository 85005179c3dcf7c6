/* libFuzzer targets, one for each parser. DILA_FUZZ names the one to run. */
#include "base/extensions.h"
#include "base/names.h"
#include "base/portable.h"
#include "catalog/meaning.h"
#include "chart/report_page.h"
#include "color/fit.h"
#include "color/transfer.h"
#include "command/complete.h"
#include "command/connection.h"
#include "command/runner.h"
#include "format/light_text.h"
#include "format/own/recovery_record.h"
#include "format/own/snapshot.h"
#include "format/readings/ccmx.h"
#include "format/readings/ramp.h"
#include "format/readings/survey_file.h"
#include "format/textfile.h"
#include "format/user/curve_file.h"
#include "format/user/patch_file.h"
#include "measure/instruments.h"
#include "measure/spotread_output.h"
#include "protocol/notation.h"
#include "protocol/sddp.h"
#include "sim/behaviour.h"
#include "sim/replay.h"
#include "ui/input/keymap.h"
#include "ui/panels/panel.h"
#include "ui/terminal/decoder.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

struct input {
    const uint8_t *data;
    size_t size;
    char *text; /* as the file reader gives it */
    struct error error;
};

static void assert_printable(const char *text)
{
    for (; *text; text++)
        assert(*text >= ' ' && *text < 0x7F);
}

static void fuzz_frames(struct input *input)
{
    if (input->size < 2)
        return;
    const struct identity identity =
        identity_of(&catalog_models[input->data[0] % catalog_model_count]);
    const struct request request =
        projector_enquiry(&catalog_settings[input->data[1] % catalog_setting_count]);
    struct loop *loop = loop_new(CLOCK_KIND_VIRTUAL);
    struct collector collector;
    struct frame_reader reader = {0};
    struct sim sim;
    sim_init(&sim, loop, &identity);
    sim.answers = input->data[0] & 0x80 ? ANSWERS_UNVERIFIED : ANSWERS_DOCUMENTED;
    collector_start(&collector, &request.frame, request.expect, request.bare_size);
    for (size_t i = 2; i < input->size; i++) {
        if (collector_feed(&collector, input->data[i]) != PIECE_NONE)
            assert_printable(meaning_of_answer(&identity, &request.frame, &collector.piece).text);
        if (frame_reader_feed(&reader, input->data[i])) {
            assert_printable(meaning_of_request(&identity, &reader.frame).text);
            sim_react(&sim, &reader.frame);
        }
    }
    sim_release(&sim);
    loop_free(loop);
}

static void fuzz_greeting(struct input *input)
{
    struct greeting_reader reader = {0};
    for (size_t i = 0; i < input->size; i++) {
        enum greeting_word word = greeting_feed(&reader, input->data[i]);
        assert(word == GREETING_NONE ||
               memcmp(input->data + i - 4, greeting_spelling(word), 5) == 0);
    }
    for (enum password_form form = 0; input->text && form < PASSWORD_FORMS; form++)
        assert(greeting_request(form, input->text).length <= 70);
}

static void fuzz_discovery(struct input *input)
{
    struct sddp_answer answer;
    sddp_answer_read(input->data, input->size, &answer);
    assert_printable(answer.model.text);
    assert_printable(answer.host.text);
}

/* Checked and completed, never run: no file or address is touched. */
static void fuzz_script(struct input *input)
{
    const char *options[OPTIONS] = {[OPT_MODEL] = input->size % 2 ? "RS520" : NULL};
    struct loop *loop = loop_new(CLOCK_KIND_VIRTUAL);
    struct connection connection;
    struct script script;
    struct check check = {0};
    struct completion completion = {0};
    connection_open(&connection, loop, options, &(struct config){0}, &input->error);
    struct context context = connection_context(&connection, options);
    context.files_unchecked = true;
    if (script_parse(duplicate(input->text), "f", &script, &input->error))
        script_check(&context, &script, &check, &input->error);
    if (script.word_count)
        complete_words(&completion, script.words, script.word_count - 1,
                       script.words[script.word_count - 1]);
    completion_free(&completion);
    check_free(&check);
    script_free(&script);
    context_release(&context);
    connection_close(&connection);
    loop_free(loop);
}

static void fuzz_notation(struct input *input)
{
    struct bytes bytes, again;
    if (!notation_read(input->text, &bytes, &input->error) ||
        !notation_check_frame(&bytes, &input->error))
        return;
    for (enum notation notation = NOTATION_HEX; notation <= NOTATION_AMX; notation++) {
        struct text text = {0};
        notation_write(&text, notation, &bytes);
        assert(notation_read(text.data, &again, &input->error) && bytes_equal(&bytes, &again));
        text_free(&text);
    }
}

static void fuzz_keymap(struct input *input)
{
    struct keymap keymap = {0};
    keymap_parse(&keymap, input->text, "f", &(struct keymap_rules){.find_scope = panel_find_scope},
                 &input->error);
    keymap_free(&keymap);
}

static void fuzz_config(struct input *input)
{
    struct config config = {0};
    struct target target;
    target_parse(input->text, &target, &input->error);
    config_parse(input->text, "f", &config, &input->error);
    config_free(&config);
}

/* What was read can be written and read again, with nothing lost. */
static void fuzz_snapshot(struct input *input)
{
    struct snapshot first, second = {0};
    struct text text = {0};
    if (snapshot_parse(input->text, "f", &first, &input->error)) {
        snapshot_write(&first, &text);
        assert(snapshot_parse(text.data, "f", &second, &input->error));
        assert(snapshot_count(&first, false) == snapshot_count(&second, false));
    }
    text_free(&text);
    snapshot_free(&first);
    snapshot_free(&second);
}

static void assert_is_curve(const struct curve *curve)
{
    for (size_t i = 0; i < GAMMA_POINTS; i++)
        assert(curve->points[i % COLORS][i] >= 0 && curve->points[i % COLORS][i] <= GAMMA_TOP);
}

static void fuzz_curve(struct input *input)
{
    char *copy = duplicate(input->text);
    struct curve_file file = {0};
    struct ramp ramp;
    if (ramp_parse(copy, "f", &ramp, &input->error))
        transfer_curve(&(struct transfer){EOTF_POWER, 2.4, ramp.samples[0].nits,
                                          ramp.samples[ramp.count - 1].nits, 0, LEVEL_STANDARD},
                       &ramp, &file.curve);
    else if (!curve_parse(input->text, "f", &file, &input->error))
        file = (struct curve_file){0};
    assert_is_curve(&file.curve);
    free(copy);
}

/* Whatever is read can be judged, fitted and reported on, and no number comes out undefined. */
static void fuzz_survey(struct input *input)
{
    struct survey survey;
    struct text page = {0};
    struct curve straight, curve;
    struct fit fit = {&straight, .black = -1, .peak = -1};
    if (survey_parse(input->text, "f", &survey, &input->error)) {
        assert(isfinite(survey_summary(&survey).mean_error));
        report_page_write(&survey, (const char *const[]){"f"}, 1, &page);
        assert(!strstr(page.data, "<script") && !strstr(page.data, "=\"nan") &&
               !strstr(page.data, "=\"-nan"));
        curve_straight(&straight, LEVEL_STANDARD);
        fit_primaries(&survey, &fit.primaries);
        if (fit_curve(&survey, &fit, &curve))
            assert_is_curve(&curve);
    }
    text_free(&page);
    survey_free(&survey);
}

static void fuzz_patches(struct input *input)
{
    struct survey patches = {0};
    if (patch_file_parse(input->text, "f", &patches, &input->error))
        for (size_t i = 0; i < patches.count; i++)
            assert(triple_least(patches.items[i].patch) >= 0 &&
                   triple_length(patches.items[i].patch) < 1.74);
    survey_free(&patches);
}

static void fuzz_correction(struct input *input)
{
    struct correction correction;
    if (ccmx_parse(input->text, "f", &correction, &input->error))
        assert(correction_is_plausible(&correction.matrix));
}

static void fuzz_record(struct input *input)
{
    struct recovery_record record = {0};
    record_parse(&record, input->text);
    for (size_t i = 0; i < record.count; i++)
        assert(record.entries[i].setting && record.entries[i].place.depth <= PLACE_DEPTH);
    record_close(&record, true);
}

static void fuzz_meter(struct input *input)
{
    const struct spotread_output output = spotread_output_of(input->text);
    struct triple light;
    assert(!output.has_light || light_check(output.light, &input->error));
    meter_parse(input->text, &(struct device_setup){0}, &input->error);
    patterns_parse(input->text, &(struct device_setup){0}, &input->error);
    tolerance_parse(input->text, &(struct tolerance){0}, &input->error);
    luminance_parse(input->text, &(double){0}, &input->error);
    white_parse(input->text, &(struct chromaticity){0}, &input->error);
    assert(!light_parse(input->text, &light, &input->error) || isfinite(triple_length(light)));
}

static void note_frame(void *owner, const struct bytes *frame, const char *news)
{
    (void)owner, (void)news;
    assert(!frame || !frame_danger(frame));
}

/* Whatever a client says, nothing dangerous gets to the projector. */
static void fuzz_client(struct input *input)
{
    struct loop *loop = loop_new(CLOCK_KIND_VIRTUAL);
    struct connection connection;
    int pair[2];
    connection_open(&connection, loop, (const char *[OPTIONS]){[OPT_DEMO] = "NZ8"},
                    &(struct config){0}, &input->error);
    connection.demo->log = note_frame;
    struct server server = {&connection.projector,
                            .passwords = {input->size % 4 ? NULL : "secret"}};
    if (portable_socket_pair(SOCK_STREAM, pair)) {
        server_attach(&server, pair[1], "fuzz");
        extension_send(pair[0], input->data, LESSER(input->size, 1200));
        task_sleep(loop, SECONDS(3));
        close(pair[0]);
    }
    server_stop(&server);
    connection_close(&connection);
    loop_free(loop);
}

static void fuzz_trace(struct input *input)
{
    struct replay replay = {0};
    const struct bytes frames[] = {frame_null(), frame_build(HEADER_ENQUIRY, "PW", NULL),
                                   frame_key(REMOTE_CODE_A, 0x2E)};
    bool parsed = trace_parse(input->text, "f", &replay.trace, &input->error);
    for (size_t i = 0; parsed && i < 2 * COUNT_OF(frames); i++)
        for (const struct trace_event *event = replay_find(&replay, &frames[i % COUNT_OF(frames)]);
             event;)
            event = replay_next(&replay, event);
    trace_free(&replay.trace);
}

static void check_key(void *owner, const struct keypress *key)
{
    (void)owner;
    assert(key->code > 0 && key->code <= K_WHEEL_DOWN);
}

static void fuzz_keyboard(struct input *input)
{
    struct decoder decoder = {.deliver = check_key};
    usec now = 1;
    for (size_t i = 0; i < input->size; i++) {
        decoder_feed(&decoder, input->data + i, 1, now);
        now += input->data[i] == 0xFF ? SECONDS(1) : 0;
        decoder_expire(&decoder, now);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct fuzz_target {
        const char *name;
        void (*run)(struct input *input);
        bool needs_text;
    } targets[] = {
        {"frames", fuzz_frames, false},        {"greeting", fuzz_greeting, false},
        {"discovery", fuzz_discovery, false},  {"keyboard", fuzz_keyboard, false},
        {"script", fuzz_script, true},         {"notation", fuzz_notation, true},
        {"keymap", fuzz_keymap, true},         {"config", fuzz_config, true},
        {"snapshot", fuzz_snapshot, true},     {"curve", fuzz_curve, true},
        {"trace", fuzz_trace, true},           {"survey", fuzz_survey, true},
        {"meter", fuzz_meter, true},           {"client", fuzz_client, false},
        {"patches", fuzz_patches, true},       {"record", fuzz_record, true},
        {"correction", fuzz_correction, true},
    };
    struct input input = {.data = data, .size = size};
    const char *name = getenv("DILA_FUZZ");
    const struct fuzz_target *target =
        NAME_LOOKUP("DILA_FUZZ target", name ? name : "", targets, &input.error);
    if (!target) {
        print_line(stderr, input.error.text);
        abort();
    }
    input.text = textfile_decode(data, size, "f", &input.error);
    if (input.text || !target->needs_text)
        target->run(&input);
    free(input.text);
    return 0;
}
