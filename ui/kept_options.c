#include "ui/kept_options.h"

#include "base/names.h"
#include "command/target_curve.h"

#include <stdlib.h>
#include <string.h>

static void offer_targets(struct ui_requests *requests)
{
    static const char *const presets[] = {"--gamma 2.2", "--gamma 2.3",
                                          "--gamma 2.4", "--eotf bt1886 --black 0.005 --peak 50",
                                          "--eotf srgb", "--eotf pq --peak 100 --source-peak 1000",
                                          "--eotf hlg"};
    struct menu *menu = request_menu(requests, "Target (:target takes any options)");
    for (size_t i = 0; i < COUNT_OF(presets); i++)
        menu_add(menu, presets[i], "", phrase_of("target %s", presets[i]).text, false);
}

bool kept_options_set_plot_target(struct ui *ui, const struct action_call *action,
                                  struct ui_requests *requests, struct error *error)
{
    struct command command;
    struct plot_target target = {0};
    if (action->count == 0) {
        offer_targets(requests);
        return true;
    }
    bool ok = command_split(action->words, action->count, &command, error);
    /* As a check, it says nothing. */
    struct call call = {.context = &ui->context,
                        .options = command.options,
                        .check = &(struct check){0},
                        .error = error};
    ok = ok &&
         ((command.count == 0 && target_is_given(&call)) ||
          fail_usage(error, "target takes the options of curve make")) &&
         target_curve(&call, &target.curve, &target.level);
    for (size_t i = 0; i < action->count; i++)
        target.name = phrase_of("%s%s%s", target.name.text, i ? " " : "",
                                action->words[i] + strspn(action->words[i], "-"));
    if (ok)
        ui->target = target;
    command_free(&command);
    return ok;
}

static bool is_for_measuring(enum option_id id)
{
    return has_word(MEASURING_OPTIONS, option_table[id].name);
}

static bool take(struct ui *ui, const char *const *options, struct error *error)
{
    struct context checking = ui->context;
    struct measuring_plan plan;
    const char **usual = checking.measuring.usual;
    for (enum option_id id = 0; id < OPTIONS; id++)
        if ((options[OPT_GAMMA] || options[OPT_EOTF]) && option_is_of_curve(id))
            usual[id] = NULL;
    for (enum option_id id = 0; id < OPTIONS; id++)
        if (options[id] && is_for_measuring(id))
            usual[id] = name_equal(options[id], "none") ||
                                (id == OPT_VIDEO_LEVELS && usual[id] && ui->running)
                            ? NULL
                            : options[id];
    checking.files_unchecked = true;
    if (!measuring_plan(&checking, (const char *const[OPTIONS]){0}, &plan, error))
        return false;
    for (enum option_id id = 0; id < OPTIONS; id++) {
        char *copy = usual[id] ? duplicate(usual[id]) : NULL;
        free(ui->measuring_options[id]);
        ui->context.measuring.usual[id] = ui->measuring_options[id] = copy;
    }
    return true;
}

bool kept_options_set_measuring(struct ui *ui, const struct action_call *action,
                                struct error *error)
{
    struct command command;
    bool ok = command_split(action->words, action->count, &command, error);
    bool fitting = command.count == 0;
    for (enum option_id id = 0; id < OPTIONS; id++)
        fitting = fitting && (!command.options[id] || is_for_measuring(id));
    ok = ok && (fitting || fail_usage(error, "measure-with takes the options of measure")) &&
         ((!ui->live.on && !queue_measures(&ui->queue)) ||
          fail_usage(error, "stop the meter first")) &&
         take(ui, command.options, error);
    command_free(&command);
    return ok;
}

bool kept_options_from_start(struct ui *ui, struct error *error)
{
    return take(ui, ui->options, error);
}
