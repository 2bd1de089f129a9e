<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE grammar SYSTEM "absent.dtd">
<grammar>
  <entry name="noun">
    <family>noun</family>
    <tree id="noun">
      <node type="std"><narg><fs><f name="cat"><sym value="np"/></f><f name="bot"><fs><f name="num"><sym varname="@N"/></f><f name="kind"><sym varname="@K"/></f></fs></f></fs></narg>
        <node type="anchor"><narg><fs><f name="cat"><sym value="n"/></f><f name="num"><sym varname="@N"/></f></fs></narg></node>
      </node>
    </tree>
    <interface><fs><f name="kind"><sym varname="@K"/></f></fs></interface>
  </entry>
  <entry name="active">
    <family>verb</family>
    <tree id="active">
      <node type="std"><narg><fs><f name="cat"><sym value="s"/></f></fs></narg>
        <node type="subst" name="subject"><narg><fs><f name="cat"><sym value="np"/></f><f name="num"><sym varname="@N"/></f></fs></narg></node>
        <node type="nadjanc"><narg><fs><f name="cat"><sym value="v"/></f><f name="top"><fs><f name="num"><sym varname="@N"/></f></fs></f></fs></narg></node>
        <node type="lex"><narg><fs><f name="phon"><sym value="e"/></f></fs></narg></node>
      </node>
    </tree>
    <interface><fs><f name="voice"><sym value="active"/></f></fs></interface>
  </entry>
  <entry name="middle">
    <family>verb</family>
    <tree id="middle">
      <node type="std"><narg><fs><f name="cat"><sym value="s"/></f></fs></narg>
        <node type="std"><narg><fs><f name="cat"><sym value="np"/></f></fs></narg></node>
        <node type="lex"><narg><fs><f name="cat"><sym value="cl"/></f><f name="lex"><sym value="se"/></f></fs></narg></node>
        <node type="anchor"><narg><fs><f name="cat"><sym value="v"/></f></fs></narg></node>
      </node>
    </tree>
    <interface><fs><f name="voice"><vAlt><sym value="middle"/><sym value="passive"/></vAlt></f></fs></interface>
  </entry>
  <entry name="particle">
    <family>particle</family>
    <tree id="particle">
      <node type="nadj"><narg><fs><f name="cat"><sym value="s"/></f></fs></narg>
        <node type="subst"><narg><fs><f name="cat"><sym value="np"/></f></fs></narg></node>
        <node type="coanchor"><narg><fs><f name="cat"><sym value="then"/></f></fs></narg></node>
        <node type="anchor"><narg><fs><f name="cat"><sym value="v"/></f></fs></narg></node>
        <node type="coanchor" name="particle"><narg><fs><f name="cat"><sym value="p"/></f></fs></narg></node>
      </node>
    </tree>
  </entry>
  <entry name="adverb">
    <family>adverb</family>
    <tree id="adverb">
      <node type="std"><narg><fs><f name="cat"><sym value="v"/></f></fs></narg>
        <node type="anchor"><narg><fs><f name="cat"><sym value="adv"/></f></fs></narg></node>
        <node type="foot"><narg><fs><f name="cat"><sym value="v"/></f></fs></narg></node>
      </node>
    </tree>
  </entry>
</grammar>
