#include "format/user/script.h"

#include "base/names.h"
#include "base/number.h"
#include "base/portable.h"

#include <stdlib.h>
#include <string.h>

struct parser {
    struct script *script;
    size_t line, first_word;
    size_t open[REPEAT_DEPTH], depth;
    struct error *error;
};

char *const *statement_words(const struct script *script, const struct statement *statement)
{
    return script->words + statement->first_word;
}

static void add_word(struct script *script, char *word)
{
    script->words = grow(script->words, script->word_count, sizeof *script->words);
    script->words[script->word_count++] = word;
}

static void add_statement(struct script *script, const struct statement *statement)
{
    script->statements = grow(script->statements, script->count, sizeof *script->statements);
    script->statements[script->count++] = *statement;
}

static bool take_block(struct parser *parser, struct statement *statement)
{
    struct script *script = parser->script;
    char *const *words = statement_words(script, statement);
    int times;
    if (name_equal(words[0], "repeat")) {
        if (statement->word_count != 2)
            return fail_usage(parser->error, "usage: repeat N, then commands, then end");
        if (!number_whole("the count", words[1], 0, 1000000000, &times, parser->error))
            return false;
        if (parser->depth == REPEAT_DEPTH)
            return fail_usage(parser->error, "repeats nest at most %d deep", REPEAT_DEPTH);
        statement->kind = STATEMENT_REPEAT;
        statement->times = (uint32_t)times;
        parser->open[parser->depth++] = script->count;
    } else if (name_equal(words[0], "end")) {
        if (parser->depth == 0 || statement->word_count != 1)
            return fail_usage(parser->error,
                              parser->depth ? "nothing may follow end" : "end without repeat");
        statement->kind = STATEMENT_END;
        script->statements[parser->open[--parser->depth]].end = (uint32_t)script->count;
    }
    return true;
}

static bool end_statement(struct parser *parser)
{
    struct script *script = parser->script;
    struct statement statement = {.line = (uint32_t)parser->line,
                                  .first_word = (uint32_t)parser->first_word,
                                  .word_count =
                                      (uint32_t)(script->word_count - parser->first_word)};
    parser->first_word = script->word_count;
    if (statement.word_count == 0)
        return true;
    if (script->count == SCRIPT_STATEMENTS)
        return fail_usage(parser->error, "a script has at most %d commands", SCRIPT_STATEMENTS);
    if (!take_block(parser, &statement))
        return false;
    add_statement(script, &statement);
    return true;
}

/* A quote counts only at the start of a word, and a backslash never: raw takes \x21 as it is. */
static bool parse_line(struct parser *parser, char *at)
{
    while (*(at += strspn(at, " \t")) && *at != '#') {
        bool quoted = *at == '"' || *at == '\'';
        char *end = quoted ? strchr(at + 1, *at) : at + strcspn(at, " \t;");
        if (!end)
            return fail_usage(parser->error, "a quote is not closed");
        if (parser->script->word_count - parser->first_word == STATEMENT_WORDS)
            return fail_usage(parser->error, "a command has at most %d words", STATEMENT_WORDS);
        char stop = *end;
        *end = '\0';
        if (end > at)
            add_word(parser->script, at + quoted);
        if (stop == ';' && !end_statement(parser))
            return false;
        at = end + (stop != '\0');
    }
    return end_statement(parser);
}

bool script_parse(char *text, const char *name, struct script *script, struct error *error)
{
    struct parser parser = {.script = script, .error = error};
    *script = (struct script){.name = name, .text = text};
    for (char *rest = text, *line; (line = cut_at(&rest, "\n"));) {
        parser.line++;
        if (!parse_line(&parser, line))
            return name && fail_at(error, name, parser.line);
    }
    if (parser.depth == 0)
        return true;
    script->unfinished = true;
    error_set(error, STATUS_USAGE, "repeat without end");
    return name && fail_at(error, name, script->statements[parser.open[parser.depth - 1]].line);
}

void script_of_words(char *const *words, size_t count, struct script *script)
{
    *script = (struct script){0};
    for (size_t i = 0; i < count; i++)
        add_word(script, words[i]);
    add_statement(script, &(struct statement){.word_count = (uint32_t)count});
}

void script_free(struct script *script)
{
    free(script->text);
    free(script->words);
    free(script->statements);
    *script = (struct script){0};
}

void script_quote(struct text *out, const char *word)
{
    const char *quote = strchr(word, '"') ? "'" : "\"";
    if (*word && !strchr("#\"'", *word) && !strpbrk(word, " \t;"))
        quote = "";
    text_printf(out, "%s%s%s", quote, word, quote);
}

void statement_write(struct text *out, const struct script *script,
                     const struct statement *statement)
{
    for (size_t i = 0; i < statement->word_count; i++) {
        text_add(out, " ", i > 0);
        script_quote(out, statement_words(script, statement)[i]);
    }
}
