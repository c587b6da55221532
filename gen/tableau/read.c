#include "tableau/read.h"

#include "support/encoding.h"
#include "tableau/complete.h"
#include "tableau/read/assemble.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_FILE_BYTES = 64 << 20, MOST_SEPARATORS = 4000000 };

/* One for one, so that columns stay. */
static uint32_t plain_character(uint32_t character)
{
    static const uint32_t ranges[][3] = {
        {0x2010, 0x2015, '-'}, {0x2212, 0x2212, '-'}, {0x2500, 0x2501, '-'}, {0x2502, 0x2503, '|'},
        {0x253c, 0x253c, '+'}, {0x00a0, 0x00a0, ' '}, {0x2000, 0x200b, ' '}, {0x202f, 0x202f, ' '},
        {0x3000, 0x3000, ' '}, {0x2044, 0x2044, '/'}, {0x2215, 0x2215, '/'}, {0x201c, 0x201d, '"'},
        {'\v', '\f', ' '},     {0xff0d, 0xff0d, '-'}};
    for (size_t k = 0; k < sizeof ranges / sizeof *ranges; k++)
        if (character >= ranges[k][0] && character <= ranges[k][1])
            return ranges[k][2];
    return character;
}

static bool read_draft(draft *file, const char *contents)
{
    text plain = {0};
    size_t separators = 0;
    const bool is_json =
        contents[strspn(contents, " \t\n")] == '{' && !strstr(contents, "\\begin{");
    for (text_add(&plain, " "); *contents;) {
        separators +=
            strchr(",;&\n", *contents) || (strchr(" \t", *contents) && contents[1] != ' ');
        const uint32_t character = utf8_next(&contents);
        utf8_add(&plain, is_json && plain_character(character) == '"' ? character
                                                                      : plain_character(character));
    }
    char *start = plain.bytes + 1;
    bool ok = separators <= MOST_SEPARATORS ||
              draft_fail(file, 0, "the file has over %d entries; the limit is %d stages",
                         MOST_SEPARATORS, TABLEAU_MOST_STAGES);
    if (ok && is_json)
        ok = draft_read_json(file, start);
    else if (ok)
        ok = (strstr(start, "\\begin{") ? draft_read_latex : draft_read_lines)(file, start);
    text_clear(&plain);
    return ok && (file->count <= MOST_DRAFT_BLOCKS ||
                  draft_fail(file, 0, "the file has over %d labels", MOST_DRAFT_BLOCKS));
}

static bool is_known_format(const draft *file)
{
    const draft_block *format = assemble_find_setting(file, "format");
    return !format || strtol(draft_block_scalar(format), NULL, 10) <= TABLEAU_FORMAT ||
           draft_fail(file, format->line,
                      "the file has format %.20s, and this version reads up to %d; update it",
                      draft_block_scalar(format), TABLEAU_FORMAT);
}

bool tableau_read_text(tableau *result, const char *contents, const char *path, failure *why)
{
    draft file = {.path = path, .why = why};
    const bool ok =
        read_draft(&file, contents) && is_known_format(&file) && assemble_blocks(result, &file) &&
        assemble_settings(result, &file) &&
        (tableau_complete(result) ||
         draft_fail(&file, 0, "the weights b1, b2, ... are missing, and the last node is not 1"));
    draft_clear(&file);
    return ok;
}

bool tableau_read_file(tableau *result, const char *path, failure *why)
{
    text contents = {0};
    const bool ok = encoding_read_file(&contents, path, MOST_FILE_BYTES, why) &&
                    tableau_read_text(result, text_string(&contents), path, why);
    text_clear(&contents);
    return ok;
}
