/* dila: reads the command line, and starts the full screen, the prompt or one command. */
#include "base/names.h"
#include "cli/prompt.h"
#include "command/complete.h"
#include "command/runner.h"
#include "command/unfinished.h"
#include "loop/signals.h"
#include "ui/screen.h"

#include <locale.h>
#include <signal.h>
#include <string.h>

/* For the shells' completion scripts: the words so far, the last being the one under the cursor. */
static enum status print_completions(char *const *words, size_t count)
{
    struct completion completion = {0};
    complete_words(&completion, words, count ? count - 1 : 0, count ? words[count - 1] : "");
    for (size_t i = 0; i < completion.count; i++)
        print_line(stdout, completion.items[i]);
    if (completion.files)
        print_line(stdout, "@file");
    completion_free(&completion);
    return STATUS_OK;
}

static enum status report(const struct error *error)
{
    console_tell(error);
    return error->status;
}

static enum status run_words(struct loop *loop, const struct command *command,
                             const struct config *config, char *const *words, size_t count)
{
    struct connection connection;
    struct console console;
    struct script script;
    struct error error;
    if (!connection_open(&connection, loop, command->options, config, &error))
        return report(&error);
    console_init(&console, &connection, command->options);
    if (connection.demo && sim_assumed_series(connection.demo))
        notice(&console.context, SIM_ASSUMPTION, sim_assumed_series(connection.demo));
    if (connection.has_target)
        unfinished_tell(&console.context);
    script_of_words(words, count, &script);
    script.from_argv = true;
    bool prompting = command->count == 1 && name_equal(command->words[0], "shell");
    enum status status = prompting ? prompt_run(&console) : console_run(&console, &script);
    /* A script that ends on the marked state has asked for that. A prompt that is left has not. */
    runner_leave(&console.context, prompting || status != STATUS_OK);
    script_free(&script);
    context_release(&console.context);
    connection_close(&connection);
    return status;
}

static enum status run_screen(struct loop *loop, const struct command *command,
                              const struct config *config)
{
    struct error error;
    for (enum option_id id = OPT_JSON + 1; id < OPTIONS; id++) {
        if (command->options[id] && !has_word(MEASURING_OPTIONS, option_table[id].name)) {
            error_set(&error, STATUS_USAGE, "%s needs a verb; \"dila --help\" lists them",
                      option_table[id].name);
            return report(&error);
        }
    }
    return screen_run(loop, command->options, config, &error) ? STATUS_OK : report(&error);
}

static enum status run_command(struct loop *loop, const struct command *command, char *const *words,
                               size_t count)
{
    struct config config = {0};
    struct error error;
    if (command->options[OPT_VERSION]) {
        puts("dila " PACKAGE_VERSION);
        return STATUS_OK;
    }
    if (command->options[OPT_HELP]) {
        char verb[] = "help";
        struct phrase topic = phrase_of("%s", command->count ? command->words[0] : "");
        return run_words(loop, &(struct command){0}, &config, (char *const[]){verb, topic.text},
                         command->count ? 2 : 1);
    }
    enum status status;
    if (!config_load(&config, &error)) {
        status = report(&error);
    } else {
        error_set(&error, STATUS_OK,
                  "warning: %s holds a password, and others can read it; run chmod 600 on it",
                  config.exposed ? config.path : "");
        if (config.exposed)
            console_tell(&error);
        status = command->count ? run_words(loop, command, &config, words, count)
                                : run_screen(loop, command, &config);
    }
    config_free(&config);
    return status;
}

int main(int argc, char **argv)
{
    /* Only the character set: numbers in files have a point, whatever the locale. */
    setlocale(LC_CTYPE, "");
    char *const *words = argv + 1;
    size_t count = argc > 0 ? (size_t)argc - 1 : 0;
    if (count && strcmp(words[0], "--complete") == 0)
        return (int)print_completions(words + 1, count - 1);

    struct loop *loop = loop_new(CLOCK_KIND_REAL);
    struct command command;
    struct error error;
    signals_start(loop);
    enum status status = command_split(words, count, &command, &error)
                             ? run_command(loop, &command, words, count)
                             : report(&error);
    command_free(&command);
    signals_stop();
    loop_free(loop);

    /* Everything is in order again, so the signal can have its way, and a calling script sees it.
     */
    int ending = signals_ending();
    if (ending && (status != STATUS_OK || ending != SIGINT)) {
        signal(ending, SIG_DFL);
        raise(ending);
    }
    if (status == STATUS_OK && ferror(stdout))
        return (int)report(&(struct error){STATUS_UNEXPECTED, "the results could not be written"});
    return (int)status;
}
