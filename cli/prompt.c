#include "cli/prompt.h"

#include "base/names.h"
#include "format/textfile.h"
#include "loop/signals.h"
#include "ui/input/editor.h"

#include <readline/readline.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LINE_LIMIT = 64 * 1024 };

struct prompt {
    struct console *console;
    struct loop *loop;
    struct text pending; /* the lines of a repeat that has not ended */
    bool done, editing;
    enum status status;
};

static void run_line(struct prompt *prompt, const char *line)
{
    struct script script;
    struct error error;
    enum status status = STATUS_USAGE;
    text_printf(&prompt->pending, "%s\n", line);
    if (script_parse(duplicate(prompt->pending.data), NULL, &script, &error)) {
        prompt->done = script.word_count == 1 &&
                       (name_equal(script.words[0], "quit") || name_equal(script.words[0], "exit"));
        status = prompt->done ? STATUS_OK : console_run(prompt->console, &script);
    } else if (script.unfinished && prompt->pending.length < LINE_LIMIT) {
        script_free(&script);
        return;
    } else {
        console_tell(&error);
    }
    script_free(&script);
    text_clear(&prompt->pending);
    if (!prompt->status)
        prompt->status = status;
}

/* Reads no further than the end of a line. False at the end of input. */
static bool read_line(struct prompt *prompt, struct text *raw, size_t *width)
{
    char unit[2];
    size_t have = 0;
    while (raw->length <= LINE_LIMIT && task_wait_io(prompt->loop, STDIN_FILENO, IO_READ, NEVER) &&
           read(STDIN_FILENO, unit + have, 1) == 1) {
        if (++have < *width)
            continue;
        text_add(raw, unit, have);
        if (raw->length == 2 && *width == 1 &&
            (starts_with(raw->data, "\xFF\xFE") || starts_with(raw->data, "\xFE\xFF")))
            *width = 2;
        if (have == 1 ? unit[0] == '\n'
                      : (unit[0] == '\n' && !unit[1]) || (!unit[0] && unit[1] == '\n'))
            return true;
        have = 0;
    }
    return false;
}

static void serve_pipe(struct prompt *prompt)
{
    struct text raw = {0};
    struct error error;
    size_t width = 1; /* 2 once a byte-order mark says UTF-16 */
    for (bool more = true; more && !prompt->done;) {
        text_clear(&raw);
        more = read_line(prompt, &raw, &width);
        if (task_cancelled(prompt->loop))
            break;
        char *line = NULL;
        if (raw.length > LINE_LIMIT)
            error_set(&error, STATUS_USAGE, "a line is longer than the limit of 64 KB");
        else
            line = textfile_decode((const uint8_t *)text_string(&raw), raw.length, "the input",
                                   &error);
        if (line) {
            run_line(prompt, line);
        } else {
            console_tell(&error);
            prompt->status = STATUS_USAGE;
        }
        free(line);
    }
    text_free(&raw);
    if (prompt->pending.length && !task_cancelled(prompt->loop)) {
        console_tell(&(struct error){STATUS_USAGE, "repeat without end"});
        prompt->status = STATUS_USAGE;
    }
}

static void on_signal(void *owner, enum signal_event event)
{
    const struct prompt *prompt = owner;
    if (!prompt->editing)
        return;
    if (event == SIGNAL_SUSPENDING) {
        rl_deprep_terminal();
    } else if (event == SIGNAL_RESUMED) {
        rl_prep_terminal(1);
        rl_forced_update_display();
    } else {
        rl_resize_terminal();
    }
}

/* So that the first completion is already the model's own. */
static void find_model(void *argument)
{
    struct projector *projector = argument;
    projector_identify(projector, HOW_POLL, &(struct error){0});
    session_release(projector->session);
}

static void serve_terminal(struct prompt *prompt)
{
    struct signal_listener listener = {on_signal, prompt, NULL};
    editor_start(&prompt->console->context.projector->identity, NULL);
    signals_listen(&listener);
    struct task *finding =
        prompt->console->context.has_target
            ? task_start(prompt->loop, find_model, prompt->console->context.projector)
            : NULL;
    while (!prompt->done) {
        char *line = NULL;
        bool entered = false;
        editor_begin(prompt->pending.length ? "....> " : "dila> ");
        prompt->editing = true;
        while (!entered && task_wait_io(prompt->loop, STDIN_FILENO, IO_READ, NEVER))
            entered = editor_read(&line);
        prompt->editing = false;
        editor_end();
        if (line)
            run_line(prompt, line);
        else
            puts("");
        /* Ctrl-C drops the line or stops the command. Any other signal ends the prompt. */
        if (signals_ending() == SIGINT) {
            text_clear(&prompt->pending);
            signals_forget();
            task_forgive(prompt->loop);
        } else if (!line || signals_ending()) {
            prompt->done = true;
        }
        free(line);
    }
    task_stop(finding);
    signals_unlisten(&listener);
    editor_stop();
    prompt->status = STATUS_OK;
}

enum status prompt_run(struct console *console)
{
    struct prompt prompt = {.console = console, .loop = console->context.projector->loop};
    console->context.input_taken = console->context.history.on = true;
    if (isatty(STDIN_FILENO))
        serve_terminal(&prompt);
    else
        serve_pipe(&prompt);
    text_free(&prompt.pending);
    return prompt.status;
}
