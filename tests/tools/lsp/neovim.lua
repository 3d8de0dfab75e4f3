-- Drives `imi lsp` and the Vim syntax file from Neovim. Run in the root of the source tree:
--   nvim --headless --clean -n -c 'luafile tests/tools/lsp/neovim.lua'
-- The last line gives the median time from an edit of the PL/0 spec to its diagnostics.

local function expect(what, actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(("%s: expected %s, but got %s"):format(what, vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

local patience_ms = 30000
local published = {}
local folder = vim.fn.tempname() .. "/my 言語"
local client

local function start_client()
  client = vim.lsp.start_client({
    cmd = { "imi", "lsp" },
    root_dir = folder,
    flags = { debounce_text_changes = 0 },
    handlers = {
      ["textDocument/publishDiagnostics"] = function(err, result, context, config)
        vim.lsp.diagnostic.on_publish_diagnostics(err, result, context, config)
        published[vim.uri_to_bufnr(result.uri)] = vim.loop.hrtime()
      end,
    },
  })
end

--- Does something, and gives the time in ms until the buffer's diagnostics come.
local function awaiting(buffer, action)
  published[buffer] = nil
  local start = vim.loop.hrtime()
  action()
  assert(vim.wait(patience_ms, function() return published[buffer] ~= nil end, 1), "no diagnostics")
  return (published[buffer] - start) / 1e6
end

local function open(path, lines)
  if lines then
    vim.fn.writefile(lines, path)
  end
  vim.cmd("hide edit " .. vim.fn.fnameescape(path))
  local buffer = vim.api.nvim_get_current_buf()
  awaiting(buffer, function() vim.lsp.buf_attach_client(buffer, client) end)
  return buffer
end

local function set_line(buffer, row, text)
  vim.api.nvim_buf_set_lines(buffer, row - 1, row, true, { text })
end

--- Each as the text that it marks, and its message.
local function errors(buffer)
  return vim.tbl_map(function(found)
    local line = vim.api.nvim_buf_get_lines(buffer, found.lnum, found.lnum + 1, true)[1]
    return { line:sub(found.col + 1, found.end_col), found.message }
  end, vim.diagnostic.get(buffer))
end

--- Asks with the cursor on the last byte of the pattern's first match.
local function ask(buffer, method, pattern)
  vim.api.nvim_set_current_buf(buffer)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "ce") > 0, pattern)
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  params.context = { includeDeclaration = false }
  return vim.lsp.buf_request_sync(buffer, "textDocument/" .. method, params, patience_ms)[client].result
end

local function places(locations)
  return vim.fn.sort(vim.tbl_map(function(item)
    return ("%s:%d:%d"):format(vim.fn.fnamemodify(item.filename, ":t"), item.lnum, item.col)
  end, vim.lsp.util.locations_to_items(locations, "utf-16")))
end

local function field(list, key)
  return vim.tbl_map(function(item) return item[key] end, list)
end

local base_lines = {
  "module Base",
  "sorts",
  "  状態-状態",
  "operations",
  "  𝒇 : STRING, NAT -> NAT",
  "  𝒇 : 状態-状態 -> BOOL",
}
local main_lines = {
  "language Main",
  '  extension ".sum"',
  '  import "base.imi"',
  "syntax",
  '  Sum ::= one: "one" | more: "one" "plus" Sum',
  "variables",
  "  σ : NAT",
  "axioms",
  '  𝒇("😀é", σ1) = 𝒇("", σ1)',
}

local function test_questions(main)
  expect("hover", ask(main, "hover", '"", σ').contents.value, "```imi\nσ1 : NAT\n```")
  expect("overload", ask(main, "hover", "= 𝒇").contents.value, "```imi\n𝒇 : STRING, NAT -> NAT\n```")
  expect("definition", places({ ask(main, "definition", "= 𝒇") }), { "base.imi:5:3" })
  expect("import", places({ ask(main, "definition", "base") }), { "base.imi:1:8" })
  expect("references", places(ask(main, "references", "= 𝒇")),
    { "main.imi:9:25", "main.imi:9:3", "unopened.imi:4:3" })
  expect("outline", field(ask(main, "documentSymbol", "Main"), "name"), { "Sum", "one", "more", "σ" })
end

local function test_edits(main, base)
  awaiting(main, function() set_line(main, 9, '  𝒇("😀é", σ) = 𝒇("😀", truu)') end)
  expect("error", errors(main), { { "truu", "`truu` is not declared; did you mean `true`?" } })
  awaiting(main, function() set_line(main, 9, '  𝒇("😀", σ) = (σ : 状態-状') end)
  local items = ask(main, "completion", "状$")
  local item = items[vim.fn.index(field(items, "label"), "状態-状態") + 1]
  expect("completion", item.textEdit.range.start, { line = 8, character = 21 })
  awaiting(main, function() set_line(main, 9, main_lines[9]) end)
  expect("mended", errors(main), {})

  awaiting(main, function() set_line(base, 5, "  𝒇 : STRING, Nat -> NAT") end)
  expect("unsaved import", errors(main),
    { { '"base.imi"', "in base.imi: the sort `Nat` is not declared; did you mean `NAT`?" } })
  awaiting(main, function() set_line(base, 5, base_lines[5]) end)
end

local function test_programs(main)
  local program = open(folder .. "/a.sum", { "one plus plus" })
  expect("program", field(errors(program), 1), { "plus" })
  expect("keywords", field(ask(program, "completion", "pl"), "label"), { "one", "plus" })
  awaiting(program, function() set_line(main, 5, main_lines[5] .. ' | odd: "plus"') end)
  expect("new grammar", errors(program), {})
  expect("bundled", field(errors(open(folder .. "/a.pl0", { "var é; é := then." })), 1), { "then" })
end

local function test_highlighting()
  local groups = {
    { "axioms", "imiSection" }, { "  import", "imiItem" }, { "  -- if", "imiComment" },
    { "  a if", "imiKeyword" }, { "  a-if", "imiName" }, { "  x'1", "imiName" },
    { "  'x", "imiIdentifier" }, { '  "--"', "imiString" },
    { "  T : ID = /[/]--/", "imiRegex" }, { "  [left]", "imiAttributes" },
    { "  F[[ a[b[i]] ]] = 1", "imiNumber" }, { "  ⟦ if ⟧ NAT", "imiSort" },
  }
  vim.cmd("hide edit " .. vim.fn.fnameescape(folder .. "/colours.imi"))
  for row, case in ipairs(groups) do
    vim.fn.setline(row, case[1] .. " x")
    expect(case[1], vim.fn.synIDattr(vim.fn.synID(row, #case[1], 1), "name"), case[2])
  end
end

local function measure_latency()
  local buffer = open("pl0/pl0.imi")
  local row = vim.api.nvim_buf_line_count(buffer)
  local times = {}
  for edit = 1, 21 do
    times[edit] = awaiting(buffer, function()
      vim.api.nvim_buf_set_lines(buffer, row, -1, true, { "terms", "  unknown" .. edit })
    end)
    expect("PL/0", field(errors(buffer), 1), { "unknown" .. edit })
  end
  table.sort(times)
  return times[11]
end

local function run()
  vim.opt.runtimepath:append("tools/editors/vim")
  vim.cmd("runtime! ftdetect/imi.vim | syntax on | set shortmess+=F")
  vim.fn.mkdir(folder, "p")
  vim.fn.writefile({ "module U", '  import "base.imi"', "terms", '  𝒇("", 1)' }, folder .. "/unopened.imi")
  start_client()
  local base = open(folder .. "/base.imi", base_lines)
  local main = open(folder .. "/main.imi", main_lines)
  expect("sound", errors(main), {})
  test_questions(main)
  test_edits(main, base)
  test_programs(main)
  test_highlighting()
  io.stdout:write(("passed; diagnostics in %.1f ms\n"):format(measure_latency()))
end

local passed, failure = xpcall(run, debug.traceback)
if not passed then
  io.stderr:write(failure, "\n")
end
vim.cmd(passed and "qall!" or "cquit")
