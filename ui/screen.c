#include "ui/screen.h"

#include "loop/signals.h"
#include "ui/command_line.h"
#include "ui/handle_requests.h"
#include "ui/paint.h"
#include "ui/projector_link.h"
#include "ui/start.h"
#include "ui/terminal/decoder.h"
#include "ui/terminal/terminal.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct screen {
    struct ui ui;
    struct terminal terminal;
    struct decoder decoder;
    struct signal_listener listener;
};

static const char *clicked(const struct ui *ui, const struct keypress *key)
{
    for (size_t i = ui->needs.spot_count; i--;) {
        const struct canvas *area = &ui->needs.spots[i].area;
        if (key->row >= area->top && key->row < area->top + area->height &&
            key->column >= area->left && key->column < area->left + area->width)
            return ui->needs.spots[i].command;
    }
    return NULL;
}

static const char *command_of(const struct ui *ui, const struct keypress *key)
{
    if (key->code == K_CLICK)
        return clicked(ui, key);
    if (key->code == K_WHEEL_UP || key->code == K_WHEEL_DOWN)
        return key->code == K_WHEEL_UP ? "cursor up" : "cursor down";
    const struct binding *binding = keymap_find(&ui->keymap, panels[ui->panel]->name, key->code);
    return binding ? binding->command : NULL;
}

static void take_key(void *owner, const struct keypress *key)
{
    struct ui *ui = owner;
    struct ui_requests requests = {0};
    if (ui->quitting)
        return;
    if (ui->running)
        poller_touch(&ui->poller);
    const char *command = ui->overlay ? NULL : command_of(ui, key);
    if (key->pasted && !(ui->overlay && ui->overlay->takes_text && key_code_is_text(key->code))) {
        if (!ui->overlay || !ui->overlay->takes_text)
            ui_tell(ui, TONE_PLAIN, "pasted text is not taken as keys; the console takes it");
    } else if (key->code == CONTROL('C') || key->code == CONTROL('Z')) {
        ui->quitting = key->code == CONTROL('C');
        if (!ui->quitting)
            raise(SIGTSTP);
    } else if (ui->blank) {
        ui->blank = false;
    } else if (!paint_has_room()) {
        ui->quitting = command && strcmp(command, "quit") == 0;
    } else if (ui->overlay) {
        ui->message.text[0] = '\0';
        const struct view view = ui_view(ui);
        ui->overlay->key(ui->overlay, &view, key, &requests);
    } else if (command) {
        ui->message.text[0] = '\0';
        if (!starts_with(command, "jog "))
            queue_end_hold(&ui->queue);
        request_add(&requests, REQUEST_KEYED, "%s", command);
    }
    handle_requests(ui, &requests);
}

static void on_signal(void *owner, enum signal_event event)
{
    struct screen *screen = owner;
    if (event == SIGNAL_SUSPENDING) {
        queue_end_hold(&screen->ui.queue);
        terminal_leave(&screen->terminal);
    } else if (event == SIGNAL_RESUMED) {
        terminal_enter(&screen->terminal);
    } else if (screen->terminal.taken) {
        terminal_refit();
    }
    task_poke(screen->ui.task);
}

/* False once the terminal is gone. */
static bool read_keys(struct screen *screen)
{
    uint8_t data[4096];
    ssize_t count = read(STDIN_FILENO, data, sizeof data);
    if (count <= 0)
        return count < 0 && (errno == EINTR || errno == EAGAIN);
    decoder_feed(&screen->decoder, data, (size_t)count, loop_now(screen->ui.loop));
    /* The frame leaves, and a bridge on this machine passes it on, before the screen is drawn. */
    task_sleep(screen->ui.loop, MS(0.5));
    return true;
}

static void serve(struct screen *screen)
{
    struct ui *ui = &screen->ui;
    while (!ui->quitting && !task_cancelled(ui->loop)) {
        projector_link_tend(ui);
        if (screen->terminal.taken && terminal_is_ready())
            paint(ui);
        else
            ui->needs.repaint_at = loop_now(ui->loop) + MS(50);
        usec deadline = screen->decoder.deadline
                            ? LESSER(screen->decoder.deadline, ui->needs.repaint_at)
                            : ui->needs.repaint_at;
        if (task_wait(ui->loop, screen->terminal.taken ? STDIN_FILENO : -1, IO_READ, deadline) &&
            !read_keys(screen)) {
            signals_hang_up();
            return;
        }
        decoder_expire(&screen->decoder, loop_now(ui->loop));
    }
}

static bool load_keys(struct ui *ui, struct error *error)
{
    struct text digits = {0};
    for (size_t i = 0; i < PANELS; i++)
        if (i < 9)
            text_printf(&digits, "bind global %zu panel %s\n", i + 1, panels[i]->name);
    bool loaded = keymap_load(
        &ui->keymap, ui->options[OPT_KEYMAP],
        &(struct keymap_rules){panel_find_scope, command_line_check, ui, digits.data}, error);
    text_free(&digits);
    return loaded;
}

static bool prepare(struct screen *screen, struct error *error)
{
    struct ui *ui = &screen->ui;
    enum theme_id theme = THEME_DEFAULT;
    if ((ui->options[OPT_THEME] && !theme_find(ui->options[OPT_THEME], &theme, error)) ||
        !load_keys(ui, error) || !terminal_open(&screen->terminal, error))
        return false;
    ui->theme.unicode = ui->context.unicode;
    theme_apply(&ui->theme, theme);
    return true;
}

bool screen_run(struct loop *loop, const char *const *options, const struct config *config,
                struct error *error)
{
    struct screen *screen = allocate(sizeof *screen);
    struct ui *ui = &screen->ui;
    ui_init(ui, loop, options, config);
    if (options[OPT_TRACE] && !*options[OPT_TRACE] && isatty(STDERR_FILENO)) {
        ui->options[OPT_TRACE] = NULL;
        ui_tell(ui, TONE_PLAIN, "the frames are in the Log panel; --trace=FILE keeps them");
    }
    screen->decoder = (struct decoder){.deliver = take_key, .owner = ui};
    screen->listener = (struct signal_listener){on_signal, screen, NULL};

    bool opened = projector_link_open(ui, error), ok = opened && prepare(screen, error);
    if (ok) {
        if (ui->connection.has_target)
            projector_link_start(ui);
        else
            start_open(ui);
        signals_listen(&screen->listener);
        serve(screen);
        signals_unlisten(&screen->listener);
    }
    start_close(ui);
    while (ui->overlay)
        ui_close(ui, ui->overlay);
    terminal_close(&screen->terminal);
    if (opened)
        projector_link_close(ui);
    ui_release(ui);
    free(screen);
    return ok;
}
