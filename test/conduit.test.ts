import { violationOf } from "sqlmap";
import { beforeAll, expect, test } from "vitest";
import { createArticleDao } from "../fixtures/conduit/src/articles.sqlmap.js";
import { createCommentDao } from "../fixtures/conduit/src/comments.sqlmap.js";
import { createUserDao } from "../fixtures/conduit/src/users.sqlmap.js";
import { onPool, rejection } from "./support/fixture.js";

onPool("conduit", (connection) => {
  let users, articles, comments, ann, bob;
  const register = (username) => users.register({ username, email: `${username}@example.test`, passwordHash: "hash" });
  const profile = (username, following = false) => ({ username, bio: null, image: null, following });

  beforeAll(async () => {
    [users, articles, comments] = [createUserDao, createArticleDao, createCommentDao].map((make) =>
      make(connection.db),
    );
    ann = (await register("ann")).id;
    bob = (await register("bob")).id;
    await articles.publish({ title: "On Owls", body: "Hoot", tagList: ["birds", "night"] }, ann);
    await articles.publish({ title: "On Bats", body: "Flap", tagList: ["night"] }, ann);
    await articles.publish({ title: "On Hens", body: "Cluck", tagList: ["birds"] }, bob);
    await users.follow("ann", bob);
    await articles.favorite("on-owls", bob);
  });

  test("only a login gets the password's hash, and a taken name is told from a taken address", async () => {
    const user = { id: ann, username: "ann", email: "ann@example.test", bio: null, image: null };
    expect(await users.find(ann)).toEqual(user);
    expect(await users.forLogin(user.email)).toEqual({ ...user, passwordHash: "hash" });
    expect(violationOf(await rejection(register("ann")))?.constraint).toBe("one_username");
    expect(violationOf(await rejection(users.update(bob, { email: user.email })))?.constraint).toBe("one_email");
  });

  test("a patch sets, leaves and clears", async () => {
    const user = await register("cy");
    expect(await users.update(user.id, { bio: "Hi", image: "cy.png" })).toEqual({
      ...user,
      bio: "Hi",
      image: "cy.png",
    });
    expect(await users.update(user.id, { image: null, id: 99 })).toEqual({ ...user, bio: "Hi" });
    expect(await users.update(user.id, {})).toEqual({ ...user, bio: "Hi" });
  });

  test("following is as the viewer sees it", async () => {
    await users.follow("bob", ann);
    await users.follow("bob", ann);
    expect([await users.profile("bob", ann), await users.profile("bob", null)]).toEqual([
      profile("bob", true),
      profile("bob"),
    ]);
    await users.unfollow("bob", ann);
    expect([await users.profile("bob", ann), await users.profile("ann", bob)]).toEqual([
      profile("bob"),
      profile("ann", true),
    ]);
  });

  test("an article has its author, tags and favorites", async () => {
    expect(await articles.find("on-owls", bob)).toEqual({
      ...{ slug: "on-owls", title: "On Owls", description: "", body: "Hoot", tagList: ["birds", "night"] },
      ...{ createdAt: expect.any(Date), updatedAt: expect.any(Date), favorited: true, favoritesCount: 1 },
      author: profile("ann", true),
    });
    await articles.favorite("on-owls", ann);
    expect(await articles.find("on-owls", null)).toMatchObject({ favorited: false, favoritesCount: 2 });
    await articles.unfavorite("on-owls", ann);
    expect(await articles.find("on-owls", ann)).toMatchObject({ favorited: false, favoritesCount: 1 });
    expect(await articles.tags()).toEqual(["birds", "night"]);
  });

  test.for([
    [{}, 0, ["on-hens", "on-bats"], 3],
    [{}, 9, [], 3],
    [{ tag: "birds" }, 0, ["on-hens", "on-owls"], 2],
    [{ tag: "birds", author: "ann" }, 0, ["on-owls"], 1],
    [{ favoritedBy: "bob" }, 0, ["on-owls"], 1],
    [{ feed: true }, 1, ["on-owls"], 2],
  ])("the page of %j from %i", async ([filter, offset, slugs, total]) => {
    const page = await articles.page(filter, bob, 2, offset);
    expect([page.articles.map(({ slug }) => slug), page.articlesCount]).toEqual([slugs, total]);
  });

  test("equal titles get slugs of their own, and only the author edits or removes", async () => {
    const slugs = await Promise.all([1, 2, 3].map(() => articles.publish({ title: "Same!", body: "Old" }, ann)));
    expect(slugs.sort()).toEqual(["same", "same-2", "same-3"]);
    expect([await articles.update("same", { body: "Bad" }, bob), await articles.remove("same", bob)]).toEqual([
      false,
      false,
    ]);
    expect(await articles.update("same", { body: "New" }, ann)).toBe(true);
    expect(await articles.find("same", null)).toMatchObject({ title: "Same!", body: "New", tagList: [] });
    for (const slug of slugs) expect(await articles.remove(slug, ann)).toBe(true);
  });

  test("comments", async () => {
    const comment = await comments.add("on-hens", "Fine", ann);
    expect(comment).toMatchObject({ body: "Fine", author: profile("ann") });
    expect(await comments.list("on-hens", bob)).toEqual([{ ...comment, author: profile("ann", true) }]);
    expect(await comments.add("missing", "Lost", ann)).toBeNull();
    expect([await comments.remove(comment.id, bob), await comments.remove(comment.id, ann)]).toEqual([false, true]);
  });
});
