#include "ui/driver.h"

#include "command/runner.h"
#include "ui/editor.h"
#include "ui/handset.h"
#include "ui/overlays/overlay.h"
#include "ui/panels/gamma.h"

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
    if (channel == CHANNEL_RESULT && ui->queue.running &&
        starts_with(ui->queue.running->line, "watch"))
        ui->context.progress.work = phrase_of("%s", text);
}

static void record(void *owner, const char *command)
{
    struct ui *ui = owner;
    struct error error;
    if (!recorder_add(&ui->recorder, command, &error))
        collect(ui, CHANNEL_NOTICE, error.text);
}

/* The question was put before the command was queued. */
static bool asked_already(void *owner, const char *question)
{
    (void)owner, (void)question;
    return true;
}

static void tell_outcome(struct ui *ui, const struct order *order, const struct error *error,
                         size_t dropped)
{
    const char *output = text_string(&ui->output.text), *line = order->line;
    const char *last = strrchr(output, '\n');
    /* Of notices that tell of no failure, the last is enough. */
    bool paged =
        error ? *output != '\0' : last && (ui->output.has_results || strstr(output, "warning"));
    if (last && !paged)
        output = last + 1;
    usec ack = write_take_ack_time(ui->context.projector);
    if (paged)
        pager_open(ui, line, output);
    if (starts_with(line, "set ") || starts_with(line, "press "))
        line = strchr(line, ' ') + 1;
    if (error)
        ui_tell(ui, TONE_BAD, "✗ %s%s", error->text,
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
    tell_outcome(ui, order, error, dropped);
    text_clear(&ui->output.text);
    ui->output.has_results = false;
    if (order->button == ui->handset.lit || error)
        handset_light(ui, order->button, error ? TONE_BAD : TONE_GOOD);
    poller_touch(&ui->poller);
    /* A value that was set has been read back, and a jog changes nothing else. */
    if (order->kind == ORDER_PLAIN || order->kind == ORDER_LONG)
        poller_refresh(&ui->poller);
    else
        task_poke(ui->poller.task);
}

bool driver_open(struct ui *ui, struct error *error)
{
    if (!connection_open(&ui->connection, ui->loop, ui->options, ui->config, error))
        return false;
    struct context *context = &ui->context;
    *context = connection_context(&ui->connection, ui->options);
    context->full_screen = context->input_taken = context->journal.on = true;
    context->json = false;
    context->say = collect;
    context->did = record;
    context->ask = asked_already;
    context->owner = ui;
    return true;
}

void driver_start(struct ui *ui)
{
    struct error error;
    ui->running = true;
    projector_watch(&ui->connection.projector, ui->task);
    traffic_keep(&ui->connection.traffic);
    gamma_set_target(ui, (char *const[]){(char[]){"--gamma"}, (char[]){"2.2"}}, 2, &error);
    ui->queue = (struct queue){.context = &ui->context, .done = order_done, .owner = ui};
    queue_start(&ui->queue);
    poller_start(&ui->poller, ui->context.projector);
}

void driver_choose(struct ui *ui, const char *target)
{
    struct target parsed;
    struct error error;
    if (target && !config_profile(ui->config, target) && !target_parse(target, &parsed, &error)) {
        ui_tell(ui, TONE_BAD, "%s", error.text);
        return;
    }
    connection_close(&ui->connection);
    ui->options[target ? OPT_PROJECTOR : OPT_DEMO] = target ? target : "";
    bool opened = driver_open(ui, &error);
    ui->options[OPT_PROJECTOR] = ui->options[OPT_DEMO] = NULL;
    if (!opened) { /* the profile is at fault; the options alone have been opened before */
        ui_tell(ui, TONE_BAD, "%s", error.text);
        ui->options[OPT_TRACE] = NULL;
        driver_open(ui, &error);
        return;
    }
    while (ui->overlay)
        overlay_close(ui);
    driver_start(ui);
}

void driver_tend(struct ui *ui)
{
    bool locked = ui->running && session_status(ui->connection.session)->health == HEALTH_LOCKED;
    if (locked && !ui->asked_password && !ui->overlay)
        password_open(ui);
    if (!locked)
        ui->asked_password = false;
}

void driver_close(struct ui *ui)
{
    struct error error;
    bool was_running = ui->running;
    ui->running = false;
    task_shield(ui->loop);
    if (was_running) {
        task_cancel(ui->poller.task);
        queue_stop(&ui->queue, ui->unhurried);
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
    text_free(&ui->output.text);
    context_release(&ui->context);
    connection_close(&ui->connection);
}
