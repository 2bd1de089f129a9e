word 'lexicon_old': word
