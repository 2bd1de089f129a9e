<?xml version="1.0" encoding="UTF-8"?>
<mcgrammar><morphs>
  <morph lex="café"><lemmaref name="café" cat="n"><fs><f name="num"><sym value="sg"/></f></fs></lemmaref></morph>
  <morph lex="cat"><lemmaref name="cat" cat="n"><fs><f name="num"><sym value="sg"/></f></fs></lemmaref></morph>
  <morph lex="cats"><lemmaref name="cat" cat="n"><fs><f name="num"><sym value="pl"/></f></fs></lemmaref></morph>
  <morph lex="opens"><lemmaref name="open" cat="v"><fs><f name="num"><sym value="sg"/></f></fs></lemmaref></morph>
  <morph lex="rains"><lemmaref name="rain" cat="v"><fs><f name="num"><sym value="sg"/></f></fs></lemmaref></morph>
  <morph lex="sleeps"><lemmaref name="sleep" cat="v"><fs><f name="num"><sym value="sg"/></f></fs></lemmaref></morph>
  <morph lex="gives"><lemmaref name="give" cat="v"><fs><f name="num"><sym value="sg"/></f></fs></lemmaref></morph>
  <morph lex="often"><lemmaref name="often" cat="adv"></lemmaref></morph>
</morphs></mcgrammar>
