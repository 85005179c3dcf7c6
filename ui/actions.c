#include "ui/actions.h"

#include "base/names.h"
#include "format/script.h"
#include "ui/dispatch.h"
#include "ui/handset.h"
#include "ui/jog.h"
#include "ui/overlays/overlay.h"
#include "ui/panels/gamma.h"
#include "ui/panels/lens.h"
#include "ui/panels/panel.h"
#include "ui/terminal.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool act_panel(const struct action_call *call)
{
    struct ui *ui = call->ui;
    ui->panel = call->choice < PANELS
                    ? call->choice
                    : (ui->panel + (call->choice == PANELS ? 1 : PANELS - 1)) % PANELS;
    return true;
}

static bool act_cursor(const struct action_call *call)
{
    panel_move(call->ui, (enum motion)call->choice);
    return true;
}

static bool act_change(const struct action_call *call)
{
    struct row row;
    if (panel_row(call->ui, &row))
        row_change(call->ui, &row, call->choice ? 1 : -1);
    return true;
}

static bool act_open(const struct action_call *call)
{
    struct ui *ui = call->ui;
    struct row row;
    if (call->argument && !row_named(ui, call->argument, &row))
        return setting_find(call->argument, call->error) &&
               fail_lacking(&ui->context.projector->identity, call->argument, call->error);
    if (call->argument || panel_row(ui, &row))
        row_open(ui, &row);
    else if (panels[ui->panel]->open)
        panels[ui->panel]->open(ui);
    return true;
}

/* A click chooses a row, and a second click opens it. */
static bool act_select(const struct action_call *call)
{
    struct cursor *cursor = &call->ui->cursors[call->ui->panel];
    if (strcmp(cursor->row, call->argument) == 0)
        dispatch(call->ui, "open");
    snprintf(cursor->row, sizeof cursor->row, "%s", call->argument);
    return true;
}

static bool act_button(const struct action_call *call)
{
    const char *command = handset_command(call->ui, call->argument);
    if (command)
        dispatch(call->ui, command);
    return command ||
           fail(call->error, STATUS_UNSUPPORTED, "the %s has no %s button",
                identity_label(&call->ui->context.projector->identity).text, call->argument);
}

static bool act_jog(const struct action_call *call)
{
    return jog_press(call->ui, &lens_directions[call->choice], call->error);
}

static bool act_coarse(const struct action_call *call)
{
    call->ui->coarse = !call->ui->coarse;
    ui_tell(call->ui, TONE_PLAIN, call->ui->coarse ? "coarse steps" : "fine steps");
    return true;
}

static bool act_memory(const struct action_call *call)
{
    lens_memory_open(call->ui, call->argument);
    return true;
}

static bool act_target(const struct action_call *call)
{
    return gamma_set_target(call->ui, call->words, call->count, call->error);
}

static bool act_blank(const struct action_call *call)
{
    return call->ui->blank = true;
}

static bool act_theme(const struct action_call *call)
{
    struct theme *theme = &call->ui->theme;
    theme_apply(theme, call->argument ? (enum theme_id)call->choice : (theme->id + 1) % THEMES);
    terminal_refit();
    ui_tell(call->ui, TONE_PLAIN, "theme %s", theme_name(theme->id));
    return true;
}

static bool act_record(const struct action_call *call)
{
    struct ui *ui = call->ui;
    struct recorder *recorder = &ui->recorder;
    if (recorder->file) {
        recorder_stop(recorder);
        ui_tell(ui, TONE_GOOD, "recorded %zu commands in %s", recorder->count, recorder->path);
        return true;
    }
    if (!recorder_start(recorder, call->argument, &ui->context.projector->identity, call->error))
        return false;
    ui_tell(ui, TONE_PLAIN, "recording to %s", recorder->path);
    return true;
}

/* It runs like any other command, so it is recorded in its turn, and only if it holds. */
static bool act_record_expect(const struct action_call *call)
{
    struct ui *ui = call->ui;
    const struct projector *projector = ui->context.projector;
    struct row row;
    const struct setting *setting = panel_row(ui, &row) ? row.setting : setting_named("power");
    if (!ui->recorder.file)
        return fail_usage(call->error, "nothing is being recorded");
    const struct value *value = setting ? queue_pending(&ui->queue, setting) : NULL;
    if (setting && !value && projector_reading(projector, setting)->certainty == VALUE_CONFIRMED)
        value = &projector_reading(projector, setting)->value;
    if (!value || setting->type == TYPE_TABLE)
        return fail_usage(call->error, "there is no confirmed value under the cursor");
    dispatch_with(ui, phrase_of("expect %s", setting->name).text,
                  setting_is(setting, "model") ? projector->identity.code
                                               : value_text(value, &projector->identity).text);
    return true;
}

static bool act_replay(const struct action_call *call)
{
    const struct recorder *recorder = &call->ui->recorder;
    if (!recorder->path || recorder->file)
        return fail_usage(call->error,
                          recorder->file
                              ? "stop recording first"
                              : "nothing has been recorded; \"run FILE\" runs any script");
    dispatch_with(call->ui, "run", recorder->path);
    return true;
}

static bool act_find(const struct action_call *call)
{
    finder_open(call->ui);
    return true;
}

static bool act_console(const struct action_call *call)
{
    struct text start = {0};
    for (size_t i = 0; i < call->count; i++) {
        script_quote(&start, call->words[i]);
        text_add(&start, " ", 1);
    }
    console_open(call->ui, text_string(&start));
    text_free(&start);
    return true;
}

static bool act_keys(const struct action_call *call)
{
    help_open(call->ui);
    return true;
}

static bool act_password(const struct action_call *call)
{
    password_open(call->ui);
    return true;
}

static bool act_cancel(const struct action_call *call)
{
    if (queue_cancel(&call->ui->queue))
        ui_tell(call->ui, TONE_PLAIN, "cancelling");
    return true;
}

static bool act_redraw(const struct action_call *call)
{
    terminal_refit();
    poller_refresh(&call->ui->poller);
    return true;
}

static bool act_quit(const struct action_call *call)
{
    return call->ui->quitting = call->ui->unhurried = true;
}

const struct action actions[] = {
    {"panel", "remote lens picture gamma color mask setup log next previous", "Show a panel",
     act_panel},
    {"cursor", "up down page-up page-down first last", "Choose a row", act_cursor},
    {"change", "down up", "Change the chosen row", act_change},
    {"open", "[NAME]", "List the values, or type one", act_open},
    {"select", "NAME", "Choose a row by name", act_select},
    {"button", "NAME", "Press a handset button", act_button},
    {"jog", "shift-left shift-right shift-up shift-down zoom-wide zoom-tele focus-far focus-near",
     "Tap to step the lens, hold to run it", act_jog},
    {"coarse", "", "Switch between fine and coarse steps", act_coarse},
    {"memory", "1 2 3 4 5 6 7 8 9 10", "Recall, save or name a lens memory", act_memory},
    {"target", "[...]", "Choose the curve to plot against", act_target},
    {"blank", "", "Darken the screen until the next key", act_blank},
    {"theme", "[default dark-room mono]", "Change the theme", act_theme},
    {"record", "[FILE]", "Start or stop recording a script", act_record},
    {"record-expect", "", "Record the chosen value as expected", act_record_expect},
    {"replay", "", "Run the last recording", act_replay},
    {"find", "", "Find any setting or key", act_find},
    {"console", "[...]", "Type a command", act_console},
    {"keys", "", "Show these keys", act_keys},
    {"password", "", "Type the projector's password", act_password},
    {"cancel", "", "Stop what is running", act_cancel},
    {"redraw", "", "Draw and read everything again", act_redraw},
    {"quit", "", "Leave", act_quit},
};
const size_t action_count = COUNT_OF(actions);

const struct action *action_find(const char *typed)
{
    return NAME_LOOKUP("action", typed, actions, NULL);
}

struct phrase action_words(const struct action *action)
{
    const char *takes = action->takes + (*action->takes == '[');
    if (action->run == act_button)
        return handset_names();
    return phrase_of("%.*s",
                     islower((unsigned char)*takes) || isdigit((unsigned char)*takes)
                         ? (int)strcspn(takes, "]")
                         : 0,
                     takes);
}

bool action_call(struct ui *ui, const struct action *action, char *const *words, size_t count,
                 bool running, struct error *error)
{
    struct action_call call = {ui, count ? words[0] : NULL, 0, words, count, error};
    size_t least = *action->takes && *action->takes != '[',
           most = strstr(action->takes, "...") ? SIZE_MAX : *action->takes != '\0';
    if (count < least || count > most)
        return fail_usage(error, "usage: %s %s", action->name, action->takes);
    struct phrase list = action_words(action);
    const char *names[BUTTONS_MAX];
    size_t name_count = 0;
    for (char *rest = list.text; rest && *rest && name_count < COUNT_OF(names);)
        names[name_count++] = strsep(&rest, " ");
    if (count && name_count) {
        const char *const *name =
            name_lookup(action->name, words[0], names, name_count, sizeof *names, error);
        if (!name)
            return false;
        call.argument = *name;
        call.choice = (size_t)(name - names);
    }
    return !running || action->run(&call);
}
