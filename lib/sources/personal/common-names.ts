const setOf = (names: string): ReadonlySet<string> => new Set(names.split(/\s+/));

/**
 * Words with which people's names often begin, without case or accents: titles, given names, and the family names that
 * come first in East Asia. Names that are also ordinary words or well-known places, such as Rose and Victoria, are left out.
 */
export const COMMON_NAMES = setOf(`mr mrs ms miss dr herr frau mme sr sra
  aaron adam adrian alan albert alex alexander alice alicia allison amanda amelia amy andrea andrew angela ann anna anne
  anthony arthur ashley barbara barry ben benjamin beth betty bob bradley brandon brenda brian bruce carl carol caroline
  catherine charles charlie chloe chris christina christine christopher cindy claire craig cynthia dan daniel danielle dave
  david deborah debra dennis diana diane donald donna dorothy doug douglas dylan edward eleanor elizabeth ella ellen emily emma
  eric erica erin ethan eugene evelyn frank fred gary george gerald grace greg gregory hannah harold harry heather helen henry
  ian isabella jack jacob jacqueline james jamie jane janet jason jeff jeffrey jennifer jeremy jerry jessica jill jim joan joe
  john jonathan joseph joshua joyce judith judy julia julie justin karen kate katherine kathleen kathryn katie keith kelly ken
  kenneth kevin kimberly kyle larry laura lauren lawrence liam linda lisa lori lucy luke margaret maria marie marilyn mark
  martha martin mary matt matthew megan melissa mia michael michelle mike nancy natalie nathan neil nicholas nick nicole noah
  oliver olivia pamela patricia patrick paul paula peter philip phillip rachel ralph raymond rebecca richard rick rob robert
  roger ronald roy russell ruth ryan sally sam samantha samuel sandra sara sarah scott sean sharon shirley simon sophia sophie
  stephanie stephen steve steven stuart susan tamara teresa terry theresa thomas tim timothy tina todd tom tony tracy tyler
  valerie vanessa victor vincent walter wayne wendy william zachary zoe
  andreas anja bernd birgit claudia dieter felix florian franz gabriele hans heike helga jan jens johann johannes jonas jurgen
  karin karl katharina katrin klaus lena leon lukas manfred markus matthias max monika petra sabine sebastian stefan susanne
  tobias ursula uwe werner wolfgang
  alain amelie andre antoine bernard camille celine chantal christophe claude francois francoise guillaume hugo isabelle
  jacques jean julien laurent lea louis louise luc manon marc mathieu michel monique nathalie nicolas olivier philippe pierre
  sylvie thierry
  alberto alejandro ana antonio beatriz bruno camila carlos carmen cristina daniela diego eduardo elena felipe fernanda
  fernando francisco gabriel gabriela guilherme gustavo isabel javier joao jorge jose juan juliana lucas lucia luis luiz manuel
  marcos mariana marta mateo miguel pablo pedro rafael raul ricardo roberto rodrigo sergio sofia tiago
  alessandra alessandro chiara davide federica francesca francesco giorgio giovanni giulia giuseppe lorenzo luca luigi marco
  mario matteo paola paolo silvia stefano valentina
  anouk bram daan femke hendrik jeroen johan joost kees maarten marieke piet pieter sanne willem
  agnieszka andrzej ewa jakub katarzyna krzysztof magdalena malgorzata marcin marek michal pawel piotr tomasz zofia
  anders astrid bjorn erik eva freja gunnar henrik ingrid kari lars mette mikael nils ole per sven
  abdul ahmad ahmed aisha ali amit anil anjali arjun deepak fatima hassan ibrahim mehmet mohamed mohammed muhammad neha omar
  pooja priya rahul raj rajesh ravi rohan sanjay sunil vijay dmitri igor irina ivan natalia olga sergei
  agus budi dewi nur nurul putri siti sri somchai
  bui dang duong hoang huynh ngo nguyen pham phan tran vo vu le chen huang li lim lin liu tan wang wong wu yang zhang zhao
  choi kim lee sato suzuki takahashi tanaka watanabe`);
