<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented Act, in e-Gov's format. -->
<Law Lang="ja" LawType="Act">
  <LawBody>
    <LawTitle>灯台の保存に関する法律</LawTitle>
    <MainProvision>
      <Article Num="1">
        <ArticleCaption>（目的）</ArticleCaption>
        <ArticleTitle>第一条</ArticleTitle>
        <Paragraph Num="1">
          <ParagraphSentence>
            <Sentence>この法律は、灯台の保存及び活用に関し、国及び地方公共団体の責務を明らかにすることを目的とする。</Sentence>
          </ParagraphSentence>
        </Paragraph>
      </Article>
      <Article Num="2">
        <ArticleCaption>（登録）</ArticleCaption>
        <ArticleTitle>第二条</ArticleTitle>
        <Paragraph Num="1">
          <ParagraphSentence>
            <Sentence>灯台の所有者又は管理者は、その灯台について登録を受けることができる。</Sentence>
          </ParagraphSentence>
        </Paragraph>
        <Paragraph Num="2">
          <ParagraphSentence>
            <Sentence>登録の申請書には、次に掲げる事項を記載しなければならない。</Sentence>
          </ParagraphSentence>
          <Item Num="1">
            <ItemTitle>一</ItemTitle>
            <ItemSentence><Sentence>申請者の氏名又は名称及び住所並びに法人にあっては、その代表者の氏名</Sentence></ItemSentence>
          </Item>
          <Item Num="2">
            <ItemTitle>二</ItemTitle>
            <ItemSentence><Sentence>灯台の位置、構造その他国土交通省令で定める事項</Sentence></ItemSentence>
          </Item>
        </Paragraph>
      </Article>
      <Article Num="2_2">
        <ArticleCaption>（禁止行為）</ArticleCaption>
        <ArticleTitle>第二条の二</ArticleTitle>
        <Paragraph Num="1">
          <ParagraphSentence>
            <Sentence>何人も、登録を受けた灯台（その附属施設及び敷地を含む。）を汚損し、又は<Ruby>毀<Rt>き</Rt></Ruby>損してはならない。</Sentence>
          </ParagraphSentence>
        </Paragraph>
      </Article>
      <Article Num="3">
        <ArticleCaption>（罰則）</ArticleCaption>
        <ArticleTitle>第三条</ArticleTitle>
        <Paragraph Num="1">
          <ParagraphSentence>
            <Sentence>灯台の保存若しくは修理に関する報告をせず、若しくは虚偽の報告をし、又は検査を拒み、妨げ、若しくは忌避した者は、十万円以下の過料に処する。</Sentence>
          </ParagraphSentence>
        </Paragraph>
      </Article>
    </MainProvision>
    <SupplProvision>
      <SupplProvisionLabel>附　則</SupplProvisionLabel>
      <Article Num="1">
        <ArticleTitle>第一条</ArticleTitle>
        <Paragraph Num="1">
          <ParagraphSentence>
            <Sentence>第二条第一項及び第二項の規定は、公布の日から施行する。</Sentence>
          </ParagraphSentence>
        </Paragraph>
      </Article>
    </SupplProvision>
  </LawBody>
</Law>
