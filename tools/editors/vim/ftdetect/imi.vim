autocmd BufNewFile,BufRead *.imi,*.IMI setfiletype imi
