import { Router } from 'express5';
import { questions } from '../data/questions.js';

const PAGE_SIZE = 3;

export function questionRoutes() {
  return Router().get('/questions', showQuestions);
}

function showQuestions({ query }, response, next) {
  const page = Number(query.page ?? 1);
  const shown = Number.isInteger(page) && page > 0 ? questions.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE) : [];
  if (!shown.length) return next();
  const nextPage = page * PAGE_SIZE < questions.length ? page + 1 : 1;
  response.render('questions', { title: 'Questions', shown, nextPage });
}
