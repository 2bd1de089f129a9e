<?xml version="1.0" encoding="UTF-8"?>
<mcgrammar><lemmas>
  <lemma name="café" cat="n">
    <anchor tree_id="family[@name=noun]">
      <filter><fs><f name="kind"><sym value="thing"/></f></fs></filter>
    </anchor>
  </lemma>
  <lemma name="cat" cat="n">
    <anchor tree_id="family[@name=noun]">
      <sem><semclass><args><f name="kind"><sym value="animal"/></f></args></semclass></sem>
    </anchor>
  </lemma>
  <lemma name="open" cat="v">
    <anchor tree_id="family[@name=verb]"></anchor>
  </lemma>
  <lemma name="rain" cat="v">
    <anchor tree_id="family[@name=verb]">
      <filter><fs><f name="voice"><sym value="active"/></f><f name="absent"><sym value="+"/></f></fs></filter>
    </anchor>
  </lemma>
  <lemma name="sleep" cat="v">
    <anchor tree_id="family[@name=verb]">
      <equation node_id="subject" type="top"><fs><f name="kind"><sym value="animal"/></f></fs></equation>
    </anchor>
  </lemma>
  <lemma name="give" cat="v">
    <anchor tree_id="family[@name=particle]">
      <coanchor node_id="particle"><lex>up</lex><lex>&lt;in&#62;</lex></coanchor>
    </anchor>
  </lemma>
  <lemma name="often" cat="adv">
    <anchor tree_id="family[@name=adverb]"></anchor>
  </lemma>
</lemmas></mcgrammar>
