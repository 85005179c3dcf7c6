#include "ui/input/editor.h"

#include "base/portable.h"
#include "format/store.h"
#include "format/user/script.h"

#include <readline/history.h>
#include <readline/readline.h>
#include <stdlib.h>
#include <string.h>

enum { HISTORY_LINES = 500 };

static struct {
    const struct identity *identity;
    const struct editor_host *host;
    struct completion completion;
    struct text choices;
    char *history_path, *line;
    bool done;
    int byte;
} editor;

static char *next_match(const char *partial, int index)
{
    (void)partial;
    return (size_t)index < editor.completion.count ? duplicate(editor.completion.items[index])
                                                   : NULL;
}

static char **complete(const char *partial, int start, int end)
{
    struct script script;
    struct error error;
    (void)end;
    int first = start;
    while (first > 0 && rl_line_buffer[first - 1] != ';')
        first--;
    script_parse(strndup(rl_line_buffer + first, (size_t)(start - first)), NULL, &script, &error);
    editor.completion = (struct completion){.identity = *editor.identity};
    if (!editor.host || !editor.host->complete(editor.host->owner, &editor.completion, script.words,
                                               script.word_count, partial))
        complete_words(&editor.completion, script.words, script.word_count, partial);
    script_free(&script);
    rl_attempted_completion_over = !editor.completion.files;
    char **matches = rl_completion_matches(partial, next_match);
    completion_free(&editor.completion);
    return matches;
}

static void keep_choices(char **matches, int count, int longest)
{
    (void)longest;
    for (int i = 1; i <= count; i++)
        text_printf(&editor.choices, "%s  ", matches[i]);
}

static int give_byte(FILE *stream)
{
    (void)stream;
    return editor.byte;
}

static int no_input(void)
{
    return 0;
}

static void no_display(void)
{
}

static void serve_host(void)
{
    rl_instream = portable_open("/dev/null", "r");
    rl_outstream = portable_open("/dev/null", "w");
    rl_prep_term_function = NULL;
    rl_deprep_term_function = NULL;
    rl_getc_function = give_byte;
    rl_input_available_hook = no_input;
    rl_redisplay_function = no_display;
    rl_completion_display_matches_hook = keep_choices;
    rl_initialize();
    /* Whatever the user's inputrc says: the host sends the keys of this mode. */
    rl_variable_bind("editing-mode", "emacs");
    rl_variable_bind("show-all-if-ambiguous", "on");
    rl_variable_bind("bell-style", "none");
}

void editor_start(const struct identity *identity, const struct editor_host *host)
{
    struct error ignored;
    if (editor.identity)
        return;
    editor.identity = identity;
    editor.host = host;
    rl_readline_name = "dila";
    rl_catch_signals = rl_catch_sigwinch = rl_change_environment = 0;
    rl_attempted_completion_function = complete;
    rl_completer_word_break_characters = " ;";
    if (host)
        serve_host();
    stifle_history(HISTORY_LINES);
    if ((editor.history_path = store_state_path("history", &ignored)))
        read_history(editor.history_path);
}

void editor_stop(void)
{
    free(editor.history_path);
    text_free(&editor.choices);
    editor.history_path = NULL;
}

static void take_line(char *line)
{
    const HIST_ENTRY *last = history_get(history_base + history_length - 1);
    if (line && *line && (!last || strcmp(last->line, line) != 0)) {
        add_history(line);
        if (editor.history_path)
            write_history(editor.history_path);
    }
    editor.line = line;
    editor.done = true;
    rl_callback_handler_remove(); /* or it would print the next prompt before the command has run */
}

void editor_begin(const char *prompt)
{
    editor.done = false;
    text_clear(&editor.choices);
    using_history();
    rl_callback_handler_install(prompt, take_line);
}

void editor_end(void)
{
    if (editor.done)
        return;
    rl_free_line_state();
    rl_callback_sigcleanup();
    rl_callback_handler_remove();
}

bool editor_read(char **line)
{
    rl_callback_read_char();
    *line = editor.done ? editor.line : NULL;
    return editor.done;
}

bool editor_feed(int byte, char **line)
{
    editor.byte = byte;
    text_clear(&editor.choices);
    return editor_read(line);
}

const char *editor_line(size_t *point)
{
    *point = (size_t)rl_point;
    return rl_line_buffer;
}

const char *editor_choices(void)
{
    return text_string(&editor.choices);
}
