tree word: S { W+ }
#include 'lexicon.tag'
