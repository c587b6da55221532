#include "support/command.h"

#include "support/memory.h"
#include "support/programs.h"
#include "support/words.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WORDS = 32, HELP_COLUMN = 26 };

const char *arguments_value(const arguments *given, const char *name, const char *fallback)
{
    for (size_t k = 0; k < given->count; k++)
        if (strcmp(given->names[k], name) == 0)
            return given->values[k];
    return fallback;
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static void describe(text *output, const char *program, const command *self)
{
    text_format(output, "%s %s%s%s%s\n    %s\n", program, self->name, self->operand ? " " : "",
                self->operand ? self->operand : "", self->flags->name ? " [FLAGS]" : "",
                self->help);
    for (const flag *each = self->flags; each->name; each++) {
        const int width = HELP_COLUMN - (int)strlen(each->name);
        text_format(output, "    %s %-*s %s\n", each->name, width, each->value ? each->value : "",
                    each->help);
    }
}

static const flag *find_flag(const command *self, const char *word, failure *why)
{
    const char *names[MOST_WORDS] = {0};
    for (int k = 0; self->flags[k].name; k++)
        names[k] = self->flags[k].name;
    char *name = memory_string(word, strcspn(word, "="));
    int index = 0;
    const bool found = words_choose(&index, names, name, "flag", why);
    free(name);
    return found ? &self->flags[index] : NULL;
}

/* Takes `--name value` or `--name=value`, and leaves *words on the last word used. */
static bool read_flag(arguments *given, const command *self, char ***words, failure *why)
{
    const flag *found = find_flag(self, **words, why);
    if (!found)
        return false;
    const char *equals = strchr(**words, '=');
    if (equals && !found->value)
        return fail_input(why, "%s takes no value", found->name);
    const char *value = equals ? equals + 1 : found->value ? *++*words : "";
    if (!value || (found->value && !*value))
        return fail_input(why, "%s needs a value: %s %s", found->name, found->name, found->value);
    if (!found->repeats && arguments_value(given, found->name, NULL))
        return fail_input(why, "%s is given twice", found->name);
    given->names[given->count] = found->name;
    given->values[given->count++] = value;
    return true;
}

static bool read_arguments(arguments *given, const command *self, char **words, failure *why)
{
    for (bool flags_ended = false; *words; words++) {
        if (!flags_ended && strcmp(*words, "--") == 0)
            flags_ended = true;
        else if (!flags_ended && (*words)[0] == '-' && (*words)[1]) {
            if (!read_flag(given, self, &words, why))
                return false;
        } else if (!self->operand || given->operand)
            return fail_input(why, "unexpected '%s': %s takes %s%s", *words, self->name,
                              self->operand ? "one " : "no operand",
                              self->operand ? self->operand : "");
        else
            given->operand = *words;
    }
    if (self->operand && self->operand[0] != '[' && !given->operand)
        return fail_input(why, "%s needs a %s, as in '%s %s'", self->name, self->operand,
                          self->name, self->example);
    return true;
}

static bool run(text *output, const char *program, const command *self, char **words, failure *why)
{
    size_t count = 0;
    for (; words[count]; count++)
        if (asks_for_help(words[count])) {
            describe(output, program, self);
            return true;
        }
    arguments given = {.names = memory_zeroed(count, sizeof *given.names),
                       .values = memory_zeroed(count, sizeof *given.values)};
    const bool ok = read_arguments(&given, self, words, why) && self->run(output, &given, why);
    free(given.names);
    free(given.values);
    return ok;
}

static bool dispatch(text *output, const char *program, const char *purpose,
                     const command *const *commands, char **words, failure *why)
{
    if (!words[0])
        return fail_input(why, "a command is needed; '%s --help' lists them", program);
    if (strcmp(words[0], "--version") == 0) {
        text_format(output, "%s %s\n", program, PACKAGE_VERSION);
        return true;
    }
    if (asks_for_help(words[0]) || strcmp(words[0], "help") == 0) {
        text_format(output, "%s\n", purpose);
        for (; *commands; commands++) {
            text_add(output, "\n");
            describe(output, program, *commands);
        }
        text_add(output, "\nExit status: 0 success, 1 failure, 2 bad usage or input.\n");
        return true;
    }
    const char *names[MOST_WORDS] = {0};
    for (int k = 0; commands[k]; k++)
        names[k] = commands[k]->name;
    int index = 0;
    return words_choose(&index, names, words[0], "command", why) &&
           run(output, program, commands[index], words + 1, why);
}

int command_main(const char *program, const char *purpose, const command *const *commands, int argc,
                 char **argv)
{
    text output = {0};
    failure why = {0};
    programs_note_own_name(argv[0]);
    (void)signal(SIGXFSZ, SIG_IGN); /* a write error can be cleaned up after; a signal cannot */
    bool ok = dispatch(&output, program, purpose, commands, argv + (argc > 0), &why);
    (void)fwrite(text_string(&output), 1, output.length, stdout);
    if (fflush(stdout) != 0 || ferror(stdout))
        ok = fail_work(&why, "cannot write the output: %s", strerror(errno));
    if (!ok)
        (void)fprintf(stderr, "%s%s%s\n", why.is_located ? "" : program, why.is_located ? "" : ": ",
                      why.message);
    text_clear(&output);
    return ok ? EXIT_SUCCESS : why.exit_status;
}
