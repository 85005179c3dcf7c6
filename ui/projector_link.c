#include "ui/projector_link.h"

#include "command/runner.h"
#include "command/unfinished.h"
#include "projector/write.h"
#include "ui/input/editor.h"
#include "ui/kept_options.h"
#include "ui/recovery.h"

#include <string.h>

enum { OUTPUT_LIMIT = 256 * 1024 };

static void collect(void *owner, enum channel channel, const char *text)
{
    struct ui *ui = owner;
    if (!ui->running) { /* the screen is gone, and a command is winding up */
        print_line(stderr, text);
        return;
    }
    if (ui->output.text.length < OUTPUT_LIMIT)
        text_printf(&ui->output.text, "%s%s", ui->output.text.length ? "\n" : "", text);
    ui->output.has_results = ui->output.has_results || channel == CHANNEL_RESULT;
    ui->output.has_warnings = ui->output.has_warnings || channel == CHANNEL_WARNING;
}

static void record(void *owner, const char *command)
{
    struct ui *ui = owner;
    struct error error;
    if (!recorder_add(&ui->recorder, ui->context.projector, command, &error))
        collect(ui, CHANNEL_NOTICE, error.text);
}

/* The question was put before the command was queued. */
static bool asked_already(void *owner, const char *question)
{
    (void)owner, (void)question;
    return true;
}

/* Runs in the task that wants the line. */
static bool enter(void *owner, const char *prompt, struct phrase *answer)
{
    struct ui *ui = owner;
    if (!ui->running || ui->line.asker)
        return false;
    ui->line.asker = loop_task(ui->loop);
    ui->line.answer = answer;
    ui_open(ui, ui->line.dialog = dialog_new(&(struct ui_request){
                    REQUEST_ENTRY, REQUEST_ANSWER, (char[]){""}, phrase_of("%s", prompt)}));
    while (ui->line.answer && !task_cancelled(ui->loop))
        task_wait(ui->loop, -1, IO_READ, NEVER);
    ui_close(ui, ui->line.dialog);
    ui->line.asker = NULL;
    ui->line.answer = NULL;
    return !task_cancelled(ui->loop);
}

static void hear_live(void *owner, const char *news)
{
    struct ui *ui = owner;
    text_clear(&ui->live_news);
    text_printf(&ui->live_news, "%s", news);
    if (ui->live.trouble.status != STATUS_OK)
        ui_tell(ui, TONE_BAD, "✗ %s", ui->live.trouble.text);
    task_poke(ui->task);
}

/* A run needs the meter to itself, and has things to say as it goes. */
static void order_starting(void *owner, const struct order *order)
{
    struct ui *ui = owner;
    if (!order->measures)
        return;
    ui->panel = PANEL_measure;
    live_stop(&ui->live);
}

static void tell_outcome(struct ui *ui, const struct order *order, const struct error *error,
                         size_t dropped)
{
    const char *output = text_string(&ui->output.text), *line = order->line;
    const char *last = strrchr(output, '\n');
    /* Of notices that tell of no failure, the last is enough. */
    bool paged =
        error ? *output != '\0' : last && (ui->output.has_results || ui->output.has_warnings);
    if (last && !paged)
        output = last + 1;
    usec ack = write_take_ack_time(ui->context.projector);
    if (paged)
        ui_open(ui, pager_new(line, output));
    if (starts_with(line, "set ") || starts_with(line, "press "))
        line = strchr(line, ' ') + 1;
    if (error)
        ui_tell(ui, TONE_BAD, "✗ %s%s", error_shown(error).text,
                dropped ? phrase_of(" (%zu more not sent)", dropped).text : "");
    else if (*output && !paged)
        ui_tell(ui, TONE_GOOD, "%s%s%s", starts_with(line, "get ") ? line + 4 : "",
                starts_with(line, "get ") ? " is " : "", output);
    else if (ack && order->kind != ORDER_LONG)
        ui_tell(ui, TONE_GOOD, "%s ✓ %.0f ms", line, in_seconds(ack) * 1000);
    else
        ui_tell(ui, TONE_GOOD, "%s ✓", line);
}

static void order_done(void *owner, const struct order *order, const struct error *error,
                       size_t dropped)
{
    struct ui *ui = owner;
    if (!ui->running) {
        if (error && error->status != STATUS_CANCELLED)
            print_line(stderr, error->text);
        return;
    }
    if (ui->context.report_offer.length) { /* under the results */
        struct ui_requests offer = {0};
        request_report(&offer, ui->context.report_offer.data);
        ui_open(ui, dialog_new(offer.items));
        requests_free(&offer);
        text_clear(&ui->context.report_offer);
    }
    tell_outcome(ui, order, error, dropped);
    if (error && order->kind == ORDER_LONG)
        recovery_look_again(ui);
    text_clear(&ui->output.text);
    ui->output.has_results = ui->output.has_warnings = false;
    if (strcmp(order->line, ui->handset.lit.text) == 0 || (error && order->is_button))
        handset_light(&ui->handset, order->line, error ? LIGHT_FAILED : LIGHT_ACKED,
                      loop_now(ui->loop));
    if (ui->context.measuring.wants_live)
        live_start(&ui->live, LIVE_USUAL_PERCENT, &(struct error){0});
    ui->context.measuring.wants_live = false;
    poller_touch(&ui->poller);
    /* A value that was set has been read back, and a jog changes nothing else. */
    if (order->kind == ORDER_PLAIN || order->kind == ORDER_LONG)
        poller_refresh(&ui->poller);
    else
        task_poke(ui->poller.task);
}

bool projector_link_open(struct ui *ui, struct error *error)
{
    if (!connection_open(&ui->connection, ui->loop, ui->options, ui->config, error))
        return false;
    struct context *context = &ui->context;
    *context = connection_context(&ui->connection, ui->options);
    context->full_screen = context->input_taken = context->history.on = true;
    context->json = false;
    context->say = collect;
    context->did = record;
    context->ask = asked_already;
    context->enter = enter;
    context->owner = ui;
    if (kept_options_from_start(ui, error))
        return true;
    connection_close(&ui->connection);
    return false;
}

static void follow_other_dila(void *owner, enum client_news news, const char *client,
                              const char *text)
{
    struct ui *ui = owner;
    (void)client, (void)text;
    if (news == CLIENT_OPERATED && ui->running)
        poller_refresh(&ui->poller);
    if (news == CLIENT_CAME_OR_WENT && ui->running)
        task_poke(ui->task);
}

void projector_link_start(struct ui *ui)
{
    ui->connection.share.server.holder = "dila's full screen";
    ui->connection.share.server.tell = follow_other_dila;
    ui->connection.share.server.owner = ui;
    ui->running = true;
    projector_watch(&ui->connection.projector, ui->task);
    traffic_keep(&ui->connection.traffic);
    ui->queue = (struct queue){
        .context = &ui->context, .starting = order_starting, .done = order_done, .owner = ui};
    ui->live = (struct live){&ui->context, {hear_live, enter, ui}};
    queue_start(&ui->queue);
    poller_start(&ui->poller, ui->context.projector);
    unfinished_tell(&ui->context);
    if (ui->output.text.length)
        ui_open(ui, pager_new("While you were away", ui->output.text.data));
    text_clear(&ui->output.text);
    if (ui->connection.demo && sim_assumed_series(ui->connection.demo))
        ui_tell(ui, TONE_PLAIN, SIM_ASSUMPTION, sim_assumed_series(ui->connection.demo));
    recovery_start(ui);
}

bool projector_link_choose(struct ui *ui, const char *target)
{
    struct target parsed;
    struct error error;
    if (target && !config_profile(ui->config, target) && !target_parse(target, &parsed, &error)) {
        ui_tell(ui, TONE_BAD, "%s", error.text);
        return false;
    }
    connection_close(&ui->connection);
    ui->options[target ? OPT_PROJECTOR : OPT_DEMO] = target ? target : "";
    bool opened = projector_link_open(ui, &error);
    ui->options[OPT_PROJECTOR] = ui->options[OPT_DEMO] = NULL;
    if (!opened) { /* the profile is at fault; the options alone have been opened before */
        ui_tell(ui, TONE_BAD, "%s", error.text);
        ui->options[OPT_TRACE] = NULL;
        projector_link_open(ui, &error);
        return false;
    }
    projector_link_start(ui);
    return true;
}

void projector_link_tend(struct ui *ui)
{
    bool locked = ui->running && session_status(ui->connection.session)->health == HEALTH_LOCKED;
    if (locked && !ui->asked_password && !ui->overlay)
        ui_ask_password(ui);
    if (!locked)
        ui->asked_password = false;
}

void projector_link_close(struct ui *ui)
{
    struct error error;
    bool was_running = ui->running;
    ui->running = false;
    task_shield(ui->loop);
    if (was_running) {
        recovery_stop(ui);
        /* The job that was running when the terminal went away runs to its end. */
        while (signals_hang_up_is_postponed())
            task_sleep(ui->loop, MS(50));
        task_cancel(ui->poller.task);
        queue_stop(&ui->queue, ui->finishes_queue);
        live_stop(&ui->live);
        poller_stop(&ui->poller);
    }
    if (ui->recorder.file)
        print_line(stderr, ui->recorder.path);
    recorder_free(&ui->recorder);
    runner_leave(&ui->context, true);
    if (!session_stop_motor(ui->connection.session, &error))
        print_line(stderr, error.text);
    task_unshield(ui->loop);
    editor_stop();

    context_release(&ui->context);
    connection_close(&ui->connection);
}
