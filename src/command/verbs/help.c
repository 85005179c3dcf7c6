/* help, and --help. */
#include "command/verb.h"

static void say_option(struct context *context, const struct option_info *option)
{
    const char *argument = option->argument;
    struct phrase form =
        *argument == '['
            ? phrase_of("%s[=%s", option->name, argument + 1)
            : phrase_of("%s%s %s", option == &option_table[OPT_PROJECTOR] ? "-p, " : "",
                        option->name, argument);
    say(context, "  %-22s %s", form.text, option->help);
}

static void say_all(struct context *context)
{
    if (!context->input_taken)
        say(context, "Usage: dila [OPTIONS]            the full-screen remote\n"
                     "       dila [OPTIONS] VERB ...   one command\n");
    for (size_t i = 0; i < verb_count; i++)
        say(context, "  %-32s %s", phrase_of("%s %s", verbs[i].name, verbs[i].usage).text,
            verbs[i].help);
    if (context->input_taken)
        return;
    say(context, "\nOptions:");
    for (enum option_id id = 0; id <= OPT_JSON; id++)
        say_option(context, &option_table[id]);
    say(context, "\nThe default target is $DILA_PROJECTOR. A projector leaves the factory at\n"
                 "192.168.0.2. To try dila without one: dila --demo. The manual: man dila.");
}

bool verb_help(struct call *call)
{
    const struct verb *verb = call->count ? verb_find(call->args[0], call->error) : NULL;
    if (call->count && !verb)
        return false;
    if (call_is_check(call, NEEDS_NOTHING))
        return true;
    if (!verb) {
        say_all(call->context);
        return true;
    }
    say(call->context, "Usage: dila %s %s\n%s.", verb->name, verb->usage, verb->help);
    for (enum option_id id = 0; id < OPTIONS; id++)
        if (has_word(verb->options, option_table[id].name))
            say_option(call->context, &option_table[id]);
    return true;
}
